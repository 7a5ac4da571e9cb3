import { encode, loadExchange, noLimit } from "../exchange";
import { ALL, depositOf, worthOf } from "../nfts";
import { bothWays, type Custodian } from "./custodian";
import { poolAtPar } from "./range-pools";

/** Each owner has a position token or an order on the range just above the price, which holds only the awkward token. */
export const rangeTokens = ({ areOrders }): Custodian => ({
  name: `range pools' ${areOrders ? "limit orders" : "position tokens"}`,
  shortfall: "TransferShortfall",
  async load() {
    const exchange = await loadExchange();
    const { clamm, asAdmin, asBob, alice, bob } = exchange;
    return async (token, amount) => {
      const { key, tick } = await poolAtPar(exchange, token, true);
      const price = await exchange.priceAt(tick + 10);
      const opening = ({ address }, size: bigint) =>
        areOrders
          ? encode("placeOrder", key, true, size, price, address)
          : encode("mintNft", key, depositOf(tick + 10, tick + 20, size, 0n), address);
      const closing = (id: bigint, { address }) =>
        areOrders ? encode("closeOrder", id, 0n, 0n, address) : encode("withdrawNft", id, ALL, 0n, 0n, address);
      const send = (from, data: string) => from.sendTransaction({ to: clamm, data });
      const idOf = (owner, index = 0) => clamm.tokenOfOwnerByIndex(owner, index);
      for (const owner of [alice, bob]) await send(owner, opening(owner, amount));
      const ids = new Map([
        [alice.address, await idOf(alice)],
        [bob.address, await idOf(bob)],
      ]);

      return {
        holder: clamm,
        owed: async (owner) => worthOf(await clamm.getNft(ids.get(owner.address)))[0],
        payIn: () => send(bob, opening(bob, amount / 10n)),
        payOut: (owner, recipient = owner) => send(owner, closing(ids.get(owner.address), recipient)),
        async useFully() {
          await asBob.swap(key, false, amount / 10n, false, noLimit(false));
          await asBob.swap(key, true, amount / 20n, true, noLimit(true));
          await send(bob, closing(await idOf(bob, 1), bob));
          await asAdmin.withdrawProtocolFee(key);
        },
        reentries: bothWays({
          target: clamm,
          calls: {
            withdrawNft: [ids.get(alice.address), ALL, 0, 0, bob.address],
            closeOrder: [ids.get(alice.address), 0, 0, bob.address],
            transferFrom: [alice.address, bob.address, ids.get(alice.address)],
            getNft: [ids.get(bob.address)],
          },
          error: "Locked",
        }),
      };
    };
  },
});
