import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { build } from "esbuild";
import { formatUnits, parseEther } from "ethers";
import { ADMIN, useSandbox } from "../support/cli/node";

describe("The browser page's example", () => {
  const sandbox = useSandbox();
  const page = readFileSync("docs/browser.md", "utf8");
  const [, html] = page.match(/```html\n(.*?)```/s);
  const [, script] = page.match(/```js\n(.*?)```/s);

  /** An injected wallet that leaves signing to the node, and whose user rejects the methods in `rejected`. */
  function walletThatRejects(...rejected: string[]) {
    return {
      request: async ({ method, params = [] }) => {
        if (rejected.includes(method)) throw Object.assign(new Error("User rejected the request."), { code: 4001 });
        return sandbox.provider.send(method === "eth_requestAccounts" ? "eth_accounts" : method, params);
      },
    };
  }

  /** Runs the script, bundled beside the node's record, with a page's globals and none of Node's. */
  async function open(ethereum: object | undefined, confirm: (question: string) => boolean = () => true) {
    const { outputFiles } = await build({
      stdin: { contents: script, resolveDir: sandbox.place.folder },
      alias: { tickwork: resolve("sdk/index.ts") },
      nodePaths: [resolve("node_modules")],
      bundle: true,
      minify: true,
      write: false,
    });
    const elements = Object.fromEntries(
      [...html.matchAll(/<\w+ id="(\w+)"([^>]*)>/g)].map(([, id, attributes]) => [
        id,
        {
          value: attributes.match(/value="(.*?)"/)?.[1],
          disabled: attributes.includes("disabled"),
          textContent: "",
          onclick: undefined as () => Promise<void>,
        },
      ]),
    );
    const document = { getElementById: (id: string) => elements[id] };
    const globals = { ethereum, confirm, document, setTimeout, clearTimeout, TextEncoder, TextDecoder };
    runInNewContext(`var self = globalThis, window = self; ${outputFiles[0].text}`, globals);

    const click = async (id: string) => {
      expect(elements[id].disabled, `${id} is disabled`).to.equal(false);
      await elements[id].onclick();
      return elements.status.textContent;
    };
    return { elements, click };
  }

  const balances = () => Promise.all([sandbox.balance("WETH"), sandbox.balance("USDC")]);

  it("connects, quotes, and buys what it quoted", async () => {
    const questions: string[] = [];
    const { click } = await open(walletThatRejects(), (question) => questions.push(question) > 0);
    const [weth, usdc] = await balances();

    expect(await click("connect")).to.equal(`Connected as ${ADMIN}`);
    const quoted = await click("quote");
    const swapped = await click("swap");

    const [wethAfter, usdcAfter] = await balances();
    const bought = formatUnits(usdcAfter - usdc, 6);
    expect(weth - wethAfter, swapped).to.equal(parseEther("1.5"));
    // 1.5 WETH at 3,000, less a fee of 0.3% and a little price impact.
    expect(Number(bought)).to.be.closeTo(4_486.5, 5);
    expect(quoted).to.include(`1.5 WETH buys ${bought} USDC, with a price impact of 0.0`);
    expect(swapped).to.equal(`Bought ${bought} USDC`);
    const [, least] = questions.join().match(/^Sell 1\.5 WETH for at least ([\d.]+) USDC\?$/);
    expect(Number(least)).to.be.closeTo(Number(bought) * 0.995, 1e-5);
  });

  it("spends nothing if the user says no, to the page or to the wallet", async () => {
    const before = await balances();
    const answers = [false, true];
    const { click } = await open(walletThatRejects("eth_sendTransaction", "eth_signTypedData_v4"), () =>
      answers.shift(),
    );
    await click("connect");
    expect(await click("swap")).to.equal("Nothing was sent.");
    expect(await click("swap")).to.include("declined");
    expect(await balances()).to.deep.equal(before);
  });

  it("explains an amount that it cannot read", async () => {
    const { elements, click } = await open(walletThatRejects());
    await click("connect");
    elements.amount.value = "1,5";
    expect(await click("quote")).to.include('"1,5"');
  });

  it("asks for a wallet if there is none", async () => {
    const { elements, click } = await open(undefined);
    expect(await click("connect")).to.equal("Install a wallet first.");
    expect(elements.swap.disabled).to.equal(true);
  });
});
