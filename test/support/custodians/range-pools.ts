import { parTick } from "../exact";
import { abi, ANY_PRICE, encode, loadExchange, noLimit, TIER, type Exchange } from "../exchange";
import { bothWays, type Custodian, partnerToken } from "./custodian";

/** A pool in which one whole token buys one whole token of a partner, which has `gap` more decimals. */
export async function poolAtPar({ fund, createPool }: Exchange, token, isX: boolean) {
  const gap = 18 - Number(await token.decimals());
  const tick = 10 * Math.round(parTick(isX ? gap : -gap) / 10);
  return { gap, tick, key: await createPool(await fund(token), await fund(await partnerToken(isX)), TIER, tick) };
}

/** Each owner has a position of 100 ticks either side of the price. If `netted`, tabs make the payments in and out. */
export const rangePools = ({ isX, upgradeable, netted = false }): Custodian => ({
  name: `${upgradeable ? "upgradeable" : "immutable"} range pools, as token ${isX ? "X" : "Y"}${netted ? ", under tabs" : ""}`,
  shortfall: "TransferShortfall",
  async load() {
    const exchange = await loadExchange(upgradeable);
    const { clamm, asAdmin, asBob, alice, bob } = exchange;
    const send = (from, data: string) =>
      from.sendTransaction({ to: clamm, data: netted ? encode("multicallNet", [data]) : data });
    return async (token, amount) => {
      const { key, tick, gap } = await poolAtPar(exchange, token, isX);
      // Liquidity has six decimals, and 100 ticks hold 0.49875% of it.
      const liquidity = (amount * 10n ** BigInt(gap / 2 + 13)) / 49_875n;
      const open = (owner, lower: number, upper: number) =>
        clamm.connect(owner).createPosition(key, tick + lower, tick + upper, liquidity, ...ANY_PRICE);
      for (const owner of [alice, bob]) await open(owner, -100, 100);

      return {
        holder: clamm,
        owed: async (owner) => (await clamm.connect(owner).removePosition.staticCall(0))[isX ? 0 : 1],
        payIn: () => send(bob, encode("swap", key, isX, amount / 10n, true, noLimit(isX))),
        async payOut(owner, recipient) {
          const asOwner = clamm.connect(owner);
          if (!recipient) return send(owner, encode("removePosition", 0));
          const toCredit = abi.encodeFunctionData("removePositionToCredit", [0, isX, !isX]);
          const query = abi.encodeFunctionData("getCredit", [owner.address, token.target]);
          const [, credit] = await asOwner.multicall.staticCall([toCredit, query]);
          const onward = abi.encodeFunctionData("withdrawCredit", [token.target, credit, recipient.address]);
          return asOwner.multicall([toCredit, onward]);
        },
        async useFully() {
          for (const lower of [-300, 200]) {
            // Such a position holds one token only, and has no fees.
            await open(alice, lower, lower + 100);
            await clamm.claimFee(1);
            await clamm.removePosition(1);
          }
          await asBob.swap(key, !isX, amount / 10n, false, noLimit(!isX));
          for (const isAdding of [true, false]) await clamm.changeLiquidity(0, liquidity, isAdding, ...ANY_PRICE);
          // The second time there is nothing to pay.
          for (let i = 0; i < 2; i++) await asAdmin.withdrawProtocolFee(key);
        },
        reentries: bothWays({
          target: clamm,
          calls: {
            swap: [key, true, 1, true, 0],
            createPosition: [key, tick, tick + 10, liquidity, ...ANY_PRICE],
            removePosition: [0],
            withdrawCredit: [token.target, 1, bob.address],
            multicall: [[]],
            multicallNet: [[]],
            borrow: [token.target, 1, bob.address],
          },
          error: "Locked",
        }),
      };
    };
  },
});
