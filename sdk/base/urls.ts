/**
 * Whether text is an address that `connectNode` takes.
 *
 * @example
 * isNodeUrl("localhost:8545"); // false, since it lacks http://
 */
export function isNodeUrl(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}

/** Each part of a URL that could be a key, as it is sent and as a server decodes it. */
export function secretsIn(url: string): string[] {
  const { username, password, pathname, search } = new URL(url);
  const values = search.split(/[?&]/).map((field) => field.replace(/^[^=]*=(?=[^=])/, ""));
  const parts = [username, password, ...pathname.split("/"), ...values].filter((part) => part !== "");
  return [...new Set(parts.flatMap((part) => [part, decoded(part)]))];
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
