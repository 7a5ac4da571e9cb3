/** An error, or an object that a provider has wrapped inside one. */
export type Layer = Partial<Record<string, unknown>>;

/** Where providers put what they wrap. The request is never among these, so its calldata cannot pass for a revert. */
const WRAPPERS = ["error", "info", "data", "originalError", "cause"];
const MAX_LAYERS = 24;

/** The error and all that it wraps, from the outside in. */
export function layersOf(error: unknown): Layer[] {
  const layers = new Set([error].filter(isLayer));
  for (const layer of layers) {
    if (layers.size >= MAX_LAYERS) break;
    const wrapped = [...WRAPPERS.map((key) => layer[key]), parseBody(layer.responseBody)];
    for (const inner of wrapped.filter(isLayer)) layers.add(inner);
  }
  return [...layers];
}

export function isLayer(value: unknown): value is Layer {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}

/** ethers does not read an answer that comes with an HTTP error status. */
function parseBody(body: unknown): unknown {
  try {
    return typeof body === "string" ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

/** What the node or the connection said. ethers' own messages, which quote the request, are left out. */
export function messagesOf(layers: Layer[]): string[] {
  return layers.flatMap(({ message, shortMessage }) => (typeof message === "string" && !shortMessage ? [message] : []));
}
