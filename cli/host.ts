export interface Sink {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

/** What a command knows of the process that runs it. */
export interface Host {
  env: Record<string, string | undefined>;
  /** Where `.env` and `deployments` are. */
  folder: string;
  stdin: NodeJS.ReadableStream & { isTTY?: boolean };
  stdout: Sink;
  stderr: Sink;
}

export function thisProcess(folder: string = "."): Host {
  const { env, stdin, stdout, stderr } = process;
  return { env, folder, stdin, stdout, stderr };
}
