import type { AnyInstrumentation } from "./instrumentation.js";
import { convert } from "./instrumentation.js";

/** Whether an object says anything that the released operator cannot see. */
export function needsV1beta1(instrumentation: AnyInstrumentation): boolean {
  const { declarativeConfig, envConfig, certificates, resource } = convert(instrumentation, "v1beta1").spec ?? {};
  return Boolean(
    declarativeConfig ||
      certificates?.length ||
      envConfig?.exporter?.protocol ||
      envConfig?.env?.length ||
      resource?.k8sMetadata?.enabled === false ||
      resource?.serviceMetadata?.enabled === false,
  );
}
