/** Trials may cost this part of the work done, and this part of the work that is certain to come. */
const TRIAL_SHARE = { done: 0.1, coming: 0.1 };

/** What may be spent on looking for a better way, in nanoseconds. */
export class TrialBudget {
  /** On preparations, and on those and failed trials. */
  spentOnSetup = 0;
  private spent = 0;
  private granted = 0;
  /** Whether shortcuts may be taken: modes of M, a coarser grid, harmonics or an exponential. */
  allowsShortcuts = false;
  private readonly paid = new Set<string>();

  /** No shortcut is taken while the equations as written can be solved for the `allowance`. */
  constructor(private readonly allowance: number) {}

  get available(): number {
    return this.granted - this.spent;
  }

  grant(done: number, coming: number): void {
    this.granted = TRIAL_SHARE.done * done + TRIAL_SHARE.coming * coming;
    this.allowsShortcuts = done + coming > this.allowance;
  }

  /** Spends this much on a purpose, if there is enough, and only once. Says whether it is paid. */
  pays(purpose: string, cost: number): boolean {
    if (this.paid.has(purpose)) return true;
    if (!(cost <= this.available)) return false;
    this.paid.add(purpose);
    this.spent += cost;
    this.spentOnSetup += cost;
    return true;
  }

  /** A trial has failed. Its coefficients or factors were for that step alone. */
  writeOff(purpose: string, cost: number, isRepeated: boolean): void {
    this.spent += cost;
    if (isRepeated) this.paid.delete(purpose);
  }
}
