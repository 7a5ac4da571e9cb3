// The proxy that the first release deployed and filled, and all that can be seen of it from outside.
import { computeAddress, MaxUint256, toQuantity } from "ethers";
import { NODE_KEY } from "../../../bench/sdk/anvil";
import { replayBlocks, TRADER_KEY } from "../../../checks/compat/releases/chain";
import { readFixture } from "../../../checks/compat/releases/fixtures";
import { Chain, Reverted } from "../../../checks/fuzz/chain";
import { calldataOf, Contract, type FunctionCall } from "../../../checks/fuzz/contract";
import { FreeSigner, NATIVE, type ContractOf } from "../../../checks/fuzz/deployment";
import { parseRecord, type PoolKey } from "../../../sdk";
import { plainBuilder } from "../../../sdk/deploy/builder";
import { buildImplementation } from "../../../sdk/deploy/clamm";
import { IClamm__factory, IERC20__factory } from "../../../typechain-types";
import { span } from "../bins/orders";
import { afterThisFile } from "../cleanup";
import { MAX_TICK } from "../exact";

const FIXTURE = readFixture("0.1.0");
const { contracts, tokens } = parseRecord(FIXTURE.record);

export const RELEASED_CODE = contracts.clammImplementation.address;
export const ADMIN = computeAddress(NODE_KEY).toLowerCase();
export const TRADER = computeAddress(TRADER_KEY).toLowerCase();
const COIN_EACH = 10n ** 22n;

/** Gives a revert as its error's name and arguments. */
async function orRefusal<T>(answer: Promise<T>) {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof Reverted) return { refusal: error.message };
    throw error;
  }
}

export class ReleasedProxy {
  readonly tokens: ContractOf<typeof IERC20__factory>[];

  private constructor(
    readonly chain: Chain,
    readonly clamm: ContractOf<typeof IClamm__factory>,
    readonly keys: PoolKey[],
  ) {
    this.tokens = tokens.map((address) => new Contract(chain, "token", address, IERC20__factory.abi));
  }

  /** Replays the release's own transactions, on a chain that lasts for the test file. */
  static async start() {
    const chain = await Chain.start(FIXTURE.blocks[0].timestamp);
    afterThisFile(() => chain.stop());
    await replayBlocks(chain, FIXTURE.blocks);
    chain.now = FIXTURE.blocks.at(-1).timestamp;
    chain.readThrough(contracts.reader.address);
    const clamm = new Contract(chain, "clamm", contracts.clamm.address, IClamm__factory.abi);
    const [listed] = await clamm.read("getPoolKeys", 100, 0);
    const keys = listed.map((key) => ({
      ...key,
      feeTier: { ...key.feeTier, tickSpacing: Number(key.feeTier.tickSpacing) },
    }));
    return new ReleasedProxy(chain, clamm, keys);
  }

  /** Shares half of the admin's tokens among the accounts, and has everyone approve the exchange. */
  async fund(accounts: string[]) {
    for (const token of this.tokens) {
      const share = (await token.read("balanceOf", ADMIN)) / BigInt(2 * accounts.length);
      for (const account of accounts) {
        await this.mustSend(ADMIN, token.prepare("transfer", account, share));
        await this.mustSend(account, token.prepare("approve", this.clamm, MaxUint256));
      }
    }
    for (const account of accounts) await this.chain.request("anvil_setBalance", account, toQuantity(COIN_EACH));
  }

  async deployTodaysCode() {
    return buildImplementation(plainBuilder(new FreeSigner(this.chain.provider, ADMIN)));
  }

  mustSend(from: string, call: FunctionCall) {
    return this.chain.send({ from, to: call.to.address, data: calldataOf(call), value: 0n });
  }

  /** Sends a call with ample coin, and gives what it returns and logs, or its refusal. */
  async send(from: string, call: FunctionCall) {
    const transaction = {
      from,
      to: call.to.address,
      data: calldataOf(call),
      value: (await this.chain.balanceOf(from)) / 2n,
    };
    const output = await orRefusal(this.chain.call(transaction));
    if (typeof output !== "string") return output;
    const logs = (await this.chain.send(transaction)).map(({ address, topics, data }) => ({ address, topics, data }));
    return { returned: call.to.decode(call.method, output), logs };
  }

  /** Every view of the pools, and of some owners' positions and money. */
  async look(owners: string[]) {
    const { clamm } = this;
    const [pools, held, ...accounts] = await Promise.all([
      Promise.all(
        this.keys.flatMap((key) => [
          clamm.read("getPool", key.tokenX, key.tokenY, key.feeTier),
          clamm.read("getTickmap", key, -MAX_TICK, MAX_TICK, false),
        ]),
      ),
      this.balancesOf(clamm.address),
      ...owners.map((owner) => this.lookAtOwner(owner)),
    ]);
    return { pools, held, accounts };
  }

  private async lookAtOwner(owner: string) {
    const { clamm } = this;
    const count = Number(await clamm.read("getUserPositionAmount", owner));
    const [all, pages, each, credits, balances, pastTheEnd] = await Promise.all([
      clamm.read("getAllPositions", owner),
      Promise.all([0, 1].map((offset) => clamm.read("getPositions", owner, 2, offset))),
      Promise.all(span(0, count - 1).map((index) => clamm.read("getPositionWithAssociates", owner, index))),
      Promise.all([NATIVE, ...this.tokens].map((token) => clamm.read("getCredit", owner, token))),
      this.balancesOf(owner),
      orRefusal(clamm.read("getPosition", owner, count)),
    ]);
    return { owner, count, all, pages, each, credits, balances, pastTheEnd };
  }

  private balancesOf(account: string) {
    return Promise.all([
      this.chain.balanceOf(account),
      ...this.tokens.map((token) => token.read("balanceOf", account)),
    ]);
  }
}
