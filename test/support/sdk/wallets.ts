import { BrowserProvider } from "ethers";
import { ethers } from "hardhat";
import { afterThisTest } from "../cleanup";

/** A browser's wallet with one account. A request for which `answer` gives nothing goes to the in-process chain. */
export function walletOf(account: string, answer: (method: string, params) => unknown) {
  async function request({ method, params = [] }) {
    if (/^eth_(requestA|a)ccounts$/.test(method)) return [account];
    return (await answer(method, params)) ?? ethers.provider.send(method, params);
  }
  return new BrowserProvider({ request }, 31337, { cacheTimeout: -1, staticNetwork: true }).getSigner();
}

/** Puts the clock forward for the rest of a test, so that a wait runs out. */
export function skipSeconds(seconds: number) {
  const { now } = Date;
  Date.now = () => now() + seconds * 1_000;
  afterThisTest(() => (Date.now = now));
}
