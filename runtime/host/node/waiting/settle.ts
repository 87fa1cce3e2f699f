/** Serves a `wait`: gives a promise's result in a list, or nothing once the time is up. */
export function settle(promise: unknown, milliseconds: number): Promise<[unknown] | undefined> {
  return new Promise((resolve, reject) => {
    const timer =
      milliseconds === Infinity ? undefined : setTimeout(() => resolve(undefined), milliseconds);
    Promise.resolve(promise)
      .then((result) => resolve([result]), reject)
      .finally(() => clearTimeout(timer));
  });
}
