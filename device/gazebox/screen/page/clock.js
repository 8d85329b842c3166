// Ties this page's clock to the box's, so that the box can place a frame among its samples.

const MEMORY_MS = 10_000; // two quartz clocks drift apart by under a millisecond in this time

export class BoxClock {
  #trips = [];

  constructor(connection) {
    this.connection = connection;
  }

  /** One round trip. The box read its clock somewhere within it. */
  async measure() {
    const sent = performance.now();
    const seconds = await this.connection.ask("clock").catch(() => null);
    const back = performance.now();
    if (seconds === null) return;
    this.#trips = [...this.#recent(), { back, doubt: (back - sent) / 2, ahead: 1000 * seconds - (sent + back) / 2 }];
  }

  /** A page's clock may stand still while it is hidden or its device sleeps. */
  forget() {
    this.#trips = [];
  }

  /** A frame's timestamp as the box's seconds `at`, give or take `doubt`. Null if that is not known. */
  place(ms) {
    const quickest = this.#recent().reduce((best, trip) => (best && best.doubt < trip.doubt ? best : trip), null);
    return quickest && { at: (ms + quickest.ahead) / 1000, doubt: quickest.doubt / 1000 };
  }

  #recent() {
    return this.#trips.filter(({ back }) => performance.now() - back < MEMORY_MS);
  }
}
