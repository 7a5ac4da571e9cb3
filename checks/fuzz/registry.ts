// The rules of ERC-721, which both kinds of position follow.
import { ZeroAddress } from "ethers";
import { refuseIf } from "../../test/support/model";
import { defined, swapAndPop } from "./lists";
import type { Random } from "./random";
import type { Checkable, World } from "./world";

interface Token extends Checkable {
  approved: string;
  /** The zero address, once it is burnt. */
  owner: string;
}

/** Who owns and who may manage the tokens of one contract. */
export abstract class Registry<T extends Token> implements Checkable {
  /** Every token that was ever minted, in that order. */
  readonly tokens: T[] = [];
  protected readonly lists = new Map<string, T[]>();
  private readonly operators = new Set<string>();

  get live(): T[] {
    return this.tokens.filter(({ owner }) => owner !== ZeroAddress);
  }

  isOperator(owner: string, operator: string): boolean {
    return this.operators.has(`${owner} ${operator}`);
  }

  setOperator(owner: string, operator: string, approves: boolean): void {
    this.operators[approves ? "add" : "delete"](`${owner} ${operator}`);
  }

  checkManager(token: T, caller: string): void {
    refuseIf(token.owner === ZeroAddress, "ERC721NonexistentToken");
    refuseIf(!this.manages(token, caller), "ERC721InsufficientApproval");
  }

  approve(world: World, token: T, caller: string, approved: string): void {
    refuseIf(token.owner === ZeroAddress, "ERC721NonexistentToken");
    refuseIf(caller !== token.owner && !this.isOperator(token.owner, caller), "ERC721InvalidApprover");
    world.touch(token).approved = approved;
  }

  mint(world: World, token: T, owner: string): void {
    this.tokens.push(token);
    this.move(world, token, owner);
  }

  /** Transfers or burns. The last of the owner's tokens fills the gap. */
  move(world: World, token: T, to: string): void {
    if (token.owner !== ZeroAddress) {
      const list = defined(this.lists.get(token.owner));
      swapAndPop(list, list.indexOf(token));
    }
    if (to !== ZeroAddress) this.lists.set(to, [...(this.lists.get(to) ?? []), token]);
    Object.assign(world.touch(token), { owner: to, approved: ZeroAddress });
    world.touch(this);
  }

  /** Mostly a live token that suits, and someone who may manage it. That is `caller`, if one is given. */
  anyToken(
    { deployment: { users, deployer } }: World,
    random: Random,
    caller?: string,
    suits?: (token: T) => boolean,
  ): { nft: T; from: string } | undefined {
    if (this.tokens.length === 0) return undefined;
    const likely = this.live.filter((token) => (!caller || this.manages(token, caller)) && (!suits || suits(token)));
    const nft = random.mostly(random.maybePick(likely), this.tokens, 32);
    if (!nft) return undefined;
    const managers = users.filter((user) => this.manages(nft, user));
    return { nft, from: caller ?? random.mostly(random.maybePick(managers), users, 10) ?? deployer };
  }

  abstract check(world: World): Promise<unknown>;

  private manages({ owner, approved }: T, caller: string): boolean {
    return caller === owner || caller === approved || this.isOperator(owner, caller);
  }
}
