import { MaxUint256 } from "ethers";
import { binHop } from "../../../sdk";
import { depositOf, loadMarket, orderOf, payoutTo } from "../bins/market";
import { E18, FAR_FUTURE } from "../exchange";
import { binLegOf, LAST_DEADLINE, sizeOf } from "../packed";
import { type Custodian, partnerToken } from "./custodian";

/** Each owner has a position in the tick beside the price that holds only the token. A third holds only its partner. */
export const binPeriphery = ({ isA }): Custodian => ({
  name: `bin periphery, as token ${isA ? "A" : "B"}`,
  shortfall: "PoolTokenNotSolvent",
  async load() {
    const { alice, bob, carol, factory, router, positions, client, supply, newPool } = await loadMarket();
    return async (token, amount) => {
      await factory.setProtocolFeeRatio(100);
      await factory.setProtocolFeeReceiver(carol);
      const partner = await supply(await partnerToken(isA));
      const pool = await newPool({}, [await supply(token), partner]);

      const [ofA, ofB] = isA ? [amount, 10n ** 6n * E18] : [10n ** 6n * E18, amount];
      const depositIn = (tick: number) => depositOf(tick, tick, { maxAmountA: ofA, maxAmountB: ofB });
      const [own, other] = (isA ? [-1, 1] : [1, -1]).map(depositIn);
      await positions.openPosition(pool, own, alice, FAR_FUTURE);
      await positions.connect(bob).openPosition(pool, own, bob, FAR_FUTURE);
      await positions.openPosition(pool, other, alice, FAR_FUTURE);
      const idOf = (owner) => (owner.address === alice.address ? 1 : 2);
      const tenth = amount / 10n;
      const legOf = (aIn: boolean) => binLegOf(String(pool.target), aIn, LAST_DEADLINE);

      return {
        holder: pool,
        owed: async (owner) => (await positions.getPosition(idOf(owner)))[isA ? "amountA" : "amountB"],
        payIn: () => router.swapExactInput(token, [binHop(pool, partner)], tenth, 0n, bob, FAR_FUTURE),
        payOut: (owner, recipient = owner) =>
          positions.connect(owner).closePosition(idOf(owner), payoutTo(recipient), FAR_FUTURE),
        async useFully() {
          await router.swapExactInputSingle(pool, isA, tenth, 0n, bob, FAR_FUTURE);
          await router.swapExactOutputSingle(pool, !isA, tenth, MaxUint256, bob, FAR_FUTURE);
          await router.swapExactOutput(token, [binHop(pool, partner)], E18, MaxUint256, bob, FAR_FUTURE);
          const bought = await router.sellInBins.staticCall(legOf(isA), sizeOf(tenth, 0n));
          await router.sellInBins(legOf(isA), sizeOf(tenth, 0n));
          await router.sellAlongBins([legOf(!isA)], sizeOf(bought, 0n));
          await pool.flashLoan(client, isA ? 0n : 5n, isA ? 5n : 0n, "0x");
          await positions.increasePosition(1, own, FAR_FUTURE);
          await positions.decreasePosition(1, E18 / 2n, payoutTo(alice, { unwrap: true }), FAR_FUTURE);
          await positions.closePosition(3, payoutTo(alice, { unwrap: true }), FAR_FUTURE);
          // Such a position holds none of the token.
          await positions.openPosition(pool, depositIn(isA ? 2 : -2), alice, FAR_FUTURE);
          await positions.closePosition(4, payoutTo(alice, { unwrap: true }), FAR_FUTURE);
          for (let i = 0; i < 2; i++) await factory["claimProtocolFeeForPool(address)"](pool);
        },
        reentries: {
          // A sale is paid before the pool is called, so only the router is busy then.
          in: {
            target: router,
            calls: {
              swapExactInputSingle: [pool.target, isA, 1, 0, bob.address, FAR_FUTURE],
              swapExactOutputSingle: [pool.target, isA, 1, 9, bob.address, FAR_FUTURE],
              sellInBins: [legOf(isA), 1],
              sellAlongBins: [[legOf(isA)], 1],
            },
            error: "Locked",
          },
          out: {
            target: pool,
            calls: {
              swap: [bob.address, orderOf(isA, 1n), "0x"],
              removeLiquidity: [bob.address, 0, { binIds: [1], amounts: [1] }],
              flashLoan: [bob.address, 1, 1, "0x"],
            },
            error: "PoolLocked",
          },
        },
      };
    };
  },
});
