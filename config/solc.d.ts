// The solc package ships no types.
declare module "solc" {
  const solc: {
    version(): string;
    compile(standardJson: string, callbacks?: { import(path: string): { contents: string } }): string;
  };
  export default solc;
}
