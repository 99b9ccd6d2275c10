/** Whether an endpoint surely has no path. A variable of either syntax at its end may hold one. */
export function hasNoPath(endpoint: string): boolean {
  return /^\w+:\/\/[^/]*[^/})]\/?$/.test(endpoint);
}
