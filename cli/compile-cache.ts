/** Node 22 and later can keep compiled code between runs. That holds only for what is loaded after this call. */
export function useCompileCache(): void {
  (process.getBuiltinModule("node:module") as { enableCompileCache?: () => unknown }).enableCompileCache?.();
}
