/** Works out from files what each container of a pod would get. */

import { UsageError } from "../helpers/errors/errors.js";
import type { Delivery } from "../runtime/container-plan/config-mount.js";
import type { InjectionPlan } from "../runtime/container-plan/plan.js";
import { planInjection } from "../runtime/container-plan/plan.js";
import { groupEntities } from "../runtime/entities/grouping.js";
import { isError } from "../runtime/findings/finding.js";
import type { Pod, PodEnvVar } from "../runtime/kubernetes/pod.js";
import { allContainers, findContainer } from "../runtime/kubernetes/pod.js";
import { type AnyInstrumentation, convert, type InjectionLanguage } from "../runtime/objects/instrumentation.js";
import { needsV1beta1 } from "../runtime/objects/needs-v1beta1.js";
import { type InjectionTarget, selectInjections } from "../runtime/selection/selection.js";
import { semconvChecks } from "../runtime/semconv/checks.js";
import { lateReferences } from "../runtime/validation/env-checks.js";
import { validateInstrumentation } from "../runtime/validation/validate.js";
import { withFluxDefaults } from "./documents/placeholders.js";
import { readPodFile } from "./documents/pod-file.js";
import { dialectFindings, locate, onlyTarget, someTargets } from "./documents/targets.js";
import type { Host, LocatedFinding } from "./files/host.js";
import { readInput } from "./files/input.js";
import { FLUX_SYNTAX } from "./scan/flux.js";
import { Repository } from "./scan/repository.js";

export interface RenderOptions {
  pod: string;
  language?: InjectionLanguage;
  container?: string;
  namespace?: string;
  declarativeLanguages?: InjectionLanguage[];
  delivery?: Delivery;
  entities?: boolean;
  flux?: boolean;
}

/** The plan for one language, or a list with one for each container that asks. An error in an object gives neither. */
export function renderFiles(
  io: Host,
  path: string,
  options: RenderOptions,
  report: (findings: LocatedFinding[]) => void,
): object | undefined {
  const { language, container } = options;
  const file = readInput(io, path);
  const flux = options.flux ?? (FLUX_SYNTAX.test(file.text) && new Repository(io, [path], {}).isFlux(path, file.text));
  const found = language ? [onlyTarget(file, "instrumentation", flux)] : someTargets(file, "instrumentation", flux);
  const sources = found.map((source) =>
    source.syntaxes.includes("flux") ? { ...source, value: withFluxDefaults(source.value) } : source,
  );
  const podFile = readPodFile(io, options.pod, report);
  const { pod, owners, namespaces, reasons } = options.flux ? withFluxDefaults(podFile) : podFile;
  if (!findContainer(pod, container)) {
    const names = allContainers(pod).map(({ name }) => name);
    throw new UsageError(`${options.pod}: there is no container ${container}, only ${names.join(", ")}`);
  }
  const findings = sources.flatMap((source) => [
    ...validateInstrumentation(source.value, { language })
      .filter(isError)
      .map((found) => locate(source, found)),
    ...dialectFindings(source),
  ]);
  report(findings);
  if (findings.some(isError)) return undefined;

  const instrumentations = sources.map(({ value }) => value as AnyInstrumentation);
  const [instrumentation] = instrumentations as [AnyInstrumentation];
  const namespace = pod.metadata?.namespace || (options.namespace ?? instrumentation.metadata?.namespace ?? "default");
  const show = (target: Omit<InjectionTarget, "container">): object => {
    const plan = planInjection({ ...options, ...target, pod, owners, namespace, checks: [semconvChecks] });
    const { entities, unidentified, findings } = groupEntities(plan.attributes);
    const isAlone = !needsV1beta1(target.instrumentation);
    const env = isAlone ? withOperatorOrder(plan, target, pod) : plan.env;
    const hashed = isAlone && owners.some(({ kind }) => kind === "Rollout") ? [HASHED] : [];
    return {
      ...plan,
      env,
      warnings: [...plan.warnings, ...hashed, ...findings.map(({ message }) => message)],
      entities,
      unidentified,
    };
  };
  if (language) return show({ instrumentation, language });

  const known = namespaces.find(({ metadata }) => metadata?.name === namespace) ?? { metadata: { name: namespace } };
  const selection = selectInjections({ pod, namespace: known, instrumentations });
  const targets = selection.targets.filter((target) => container === undefined || target.container === container);
  for (const { message } of selection.skipped) io.warn(message);
  report(reasons);
  if (targets.length + selection.skipped.length + reasons.length === 0)
    io.warn("no annotation asks for instrumentation; name a language with --language");
  for (const name of ["go", "nginx"].filter((one) => targets.some((target) => target.language === one)))
    io.warn(`the operator injects ${name} only if that is switched on`);
  return targets.map((target) => ({
    language: target.language,
    instrumentation: target.instrumentation.metadata?.name,
    ...show(target),
  }));
}

const HASHED =
  "the operator alone names a Rollout's service after its ReplicaSet, hash and all; set the annotation resource.opentelemetry.io/service.name";

/** A plan orders variables so that they resolve. Where only the operator acts, each that it leaves as text is shown so. */
function withOperatorOrder(
  { env, container }: InjectionPlan,
  { instrumentation, language }: Omit<InjectionTarget, "container">,
  pod: Pod,
): PodEnvVar[] {
  const own = findContainer(pod, container)?.env?.map(({ name }) => name);
  const late = lateReferences(convert(instrumentation, "v1beta1").spec, language, own);
  return late.reduce((list, { name, later }) => {
    const [from, to] = [name, later].map((wanted) => list.findIndex((one) => one.name === wanted)) as [number, number];
    return to < 0 || from < to ? list : list.toSpliced(from, 1).toSpliced(to, 0, ...list.slice(from, from + 1));
  }, env);
}
