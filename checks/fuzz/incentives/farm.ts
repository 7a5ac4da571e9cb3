import { toBeHex } from "ethers";
import { WEEK } from "../../../test/support/escrow/votes";
import { MeterModel, type Id } from "../../../test/support/incentives/meter";
import type { ExactSeconds } from "../../../test/support/incentives/seconds";
import { Refusal } from "../../../test/support/model";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import { IMeter__factory } from "../../../typechain-types";
import { Contract } from "../contract";
import type { ContractOf } from "../deployment";
import { defined } from "../lists";
import type { Random } from "../random";
import type { Checkable, World } from "../world";
import { checkWeeks, HORIZON, listWeeks, weekAhead, weeksAround, type Weeks } from "./weeks";

/** Who asks a meter, and for which position. In a bin farm and for a bribe, the id is zero. */
export interface Payee {
  account: string;
  id: bigint;
  index: number;
}

export const usersAsPayees = ({ deployment }: World): Payee[] =>
  deployment.users.map((account) => ({ account, id: 0n, index: 0 }));

/** Earnings follow a position's id, and otherwise the account. */
export const earnerOf = ({ account, id }: Payee): Id => (id === 0n ? account : id);

/** The contract that answers for an id, whether it is a farm's or not. */
function meterOf({ deployment }: World, farmId: string): ContractOf<typeof IMeter__factory> {
  const { name, address } = BigInt(farmId) < 2n ** 160n ? deployment.binFarms : deployment.clamm;
  return new Contract(deployment.chain, name, address, IMeter__factory.abi);
}

/** Refuses an id that is not among them. */
export function findFarm<T extends Farm>(farms: readonly T[], id: string): T {
  const farm = farms.find((each) => each.id === id);
  if (!farm) throw new Refusal("FarmNotFound");
  return farm;
}

/** Mostly the id of one of these, and sometimes that of any farm, or of none. */
export function anyFarmId(world: World, random: Random, likely: readonly Farm[]): string | undefined {
  const farm = random.maybePick(likely);
  const unknown = [1n, 2n ** 160n - 1n, 2n ** 160n].map((id) => toBeHex(id, 32));
  return farm && random.mostly(farm.id, [...unknown, ...world.farms.slice(-3).map(({ id }) => id)], 16);
}

/** A range pool or a bin farm, as its meter sees it. */
export abstract class Farm implements Checkable {
  private model: MeterModel | undefined = undefined;

  constructor(
    readonly id: string,
    private readonly youth: number,
  ) {}

  get wasMetered(): boolean {
    return Boolean(this.model?.lastWeek);
  }

  /** Everyone whom the meter answers. */
  abstract payees(world: World): Payee[];

  /** Refuses anyone else. */
  abstract checkPayee(world: World, payee: Payee): void;

  protected abstract isInRange(earner: Id): boolean;

  protected abstract logExtension(world: World, lastWeek: number): void;

  /** The model, brought up to now. This must be done before anything changes who is in range. */
  meter({ now }: World): MeterModel {
    this.model ??= new MeterModel(now, this.youth);
    return this.model.passTo(now, (earner) => this.isInRange(earner));
  }

  extend(world: World, lastWeek: number): void {
    checkWeeks([lastWeek, 1], weekAhead(world, 0), weekAhead(world, HORIZON));
    const meter = world.touch(this).meter(world);
    if (lastWeek <= meter.lastWeek) return;
    world.count(`meters ${meter.isRunning ? "extended" : this.wasMetered ? "restarted" : "started"}`);
    meter.extend(lastWeek);
    this.logExtension(world, lastWeek);
  }

  /** What a payee has earned in a week, or without one the idle seconds. */
  secondsIn(world: World, week: number, payee?: Payee): ExactSeconds {
    const meter = this.meter(world);
    return payee ? meter.secondsOf(earnerOf(payee), week) : meter.idleSeconds(week);
  }

  /** The meter's figures for the same, which only rounding may take below the model's. */
  async read(world: World, weeks: Weeks, payee?: Payee): Promise<bigint[]> {
    const meter = meterOf(world, this.id);
    const shown = await (payee
      ? meter.read("getSeconds", this.id, payee.account, payee.id, payee.index, ...weeks)
      : meter.read("getIdleSeconds", this.id, ...weeks));
    const what = payee ? "Earned seconds" : "Idle seconds";
    for (const [i, week] of listWeeks(weeks).entries()) {
      const [least, most] = this.secondsIn(world, week, payee).bounds();
      expectAtMost(`${what}, against the exact figure [I39, I42]`, defined(shown[i]), most);
      expectAtMost(`${what}, less all rounding [I39, I42]`, least, defined(shown[i]));
    }
    return shown;
  }

  async check(world: World): Promise<unknown> {
    const payees = this.wasMetered ? [undefined, ...this.payees(world)] : [];
    const [end] = await Promise.all([
      meterOf(world, this.id).read("getMeterEnd", this.id),
      ...payees.map((payee) => this.read(world, weeksAround(world), payee)),
    ]);
    return expectSame("A meter's last week", end, this.meter(world).lastWeek);
  }

  protected resizeEarner(world: World, earner: Id, liquidity: bigint): void {
    const meter = world.touch(this).meter(world);
    if (meter.isRunning) world.count("resizes in a week's first or last second", Number((world.now + 1) % WEEK <= 1));
    else world.count("resizes after a meter has run out", Number(this.wasMetered));
    meter.resize(earner, liquidity);
  }
}
