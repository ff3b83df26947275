/** A command that takes longer than this no longer keeps the next one waiting: that may be the one that stops it. */
const LONGEST_TURN = 2000;

/** Starts commands in the order that they were given. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    let timer: NodeJS.Timeout | undefined;
    // The time runs from now, so that no command waits longer than one turn however many are ahead.
    const overdue = new Promise((resolve) => {
      timer = setTimeout(resolve, LONGEST_TURN);
    });
    const started = this.last;
    this.last = Promise.race([result.catch(() => {}), overdue.then(() => started)]).finally(() => clearTimeout(timer));
    return result;
  }
}
