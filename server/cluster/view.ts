/** What the pod webhooks know of the cluster. */

import { valueAt } from "../../helpers/data/data.js";
import { reasonOf } from "../../helpers/errors/errors.js";
import type { AnyInstrumentation, Namespace, Pod } from "../../runtime/index.js";
import { ANNOTATION_PREFIX } from "../../runtime/kubernetes/agents.js";
import { allContainers } from "../../runtime/kubernetes/pod.js";
import { GROUP } from "../../runtime/objects/instrumentation.js";
import { needsV1beta1 } from "../../runtime/objects/needs-v1beta1.js";
import { lastWritten } from "../../runtime/pod-amendment/authorship.js";
import { optIns, withoutLabels } from "../../runtime/selection/opt-in.js";
import type { PodContext } from "../../runtime/webhook/index.js";
import type { Api } from "./api.js";
import { LiveReads } from "./live-reads.js";
import { ownerLookup } from "./owners.js";
import { WatchCache } from "./watch-cache.js";

/** The operator sets this variable in every pod that it instruments. */
const mayBeInstrumented = (pod: Pod): boolean =>
  allContainers(pod).some(({ env }) => env?.some(({ name }) => name === "OTEL_RESOURCE_ATTRIBUTES"));

function slimMetadata({
  metadata: { name, namespace, labels, annotations } = {},
}: Namespace): NonNullable<Namespace["metadata"]> {
  const ours = (map: Record<string, string> = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(map).filter(([key]) => key.startsWith(ANNOTATION_PREFIX)));
  return { name, namespace, labels: ours(labels), annotations: ours(annotations) };
}

export class ClusterView {
  readonly #namespaces: WatchCache<Namespace>;
  readonly #instrumentations: WatchCache<AnyInstrumentation>;
  readonly #ownersOf: ReturnType<typeof ownerLookup>;

  constructor(api: Api, signal: AbortSignal) {
    const reads = new LiveReads(api);
    this.#ownersOf = ownerLookup(reads);
    this.#namespaces = new WatchCache(api, reads, {
      page: 500,
      name: "namespaces",
      bases: ["/api/v1"],
      slim: (object) => ({ metadata: slimMetadata(object as Namespace) }),
    });
    this.#instrumentations = new WatchCache(api, reads, {
      page: 100,
      name: "instrumentations",
      // The operator's released CRD has only v1alpha1.
      bases: [`/apis/${GROUP}/v1beta1`, `/apis/${GROUP}/v1alpha1`],
      slim(object) {
        const { status: _status, ...rest } = object as AnyInstrumentation;
        const changes = {
          generation: valueAt(rest, ["metadata", "generation"]),
          managedFields: [{ time: lastWritten(rest) }],
        };
        return { ...rest, metadata: { ...slimMetadata(rest), ...changes } } as AnyInstrumentation;
      },
    });
    for (const cache of [this.#namespaces, this.#instrumentations]) void cache.run(signal);
  }

  get synced(): boolean {
    return this.#namespaces.synced && this.#instrumentations.synced;
  }

  /**
   * What a cache lacks is read from the server: an object that was applied together with its Deployment may not have
   * arrived yet. If such a read fails, the cache's content counts, and `problems` says so.
   */
  async contextOf(pod: Pod, name: string, withOwners: boolean): Promise<PodContext> {
    const problems: string[] = [];
    const orElse = <T>(what: string, reading: Promise<T[]>, fallback: T[]): Promise<T[]> =>
      reading.catch((error: unknown) => {
        problems.push(`${what} could not be read: ${reasonOf(error)}`);
        return fallback;
      });
    const lookUp = <T>(
      what: string,
      cache: WatchCache<T>,
      namespace: string,
      wanted: string | undefined,
    ): T[] | Promise<T[]> => {
      const named = cache.inNamespace(namespace);
      const cached = wanted === undefined ? [...named.values()] : ([named.get(wanted) ?? []].flat() as T[]);
      return cache.current && cached.length === 1 ? cached : orElse(what, cache.read(namespace, wanted), cached);
    };

    // If the namespace has opted in since the watch broke, the operator's work shows in the pod.
    const asksForNothing = (namespace: Namespace): boolean =>
      optIns(pod, namespace).length === 0 && !mayBeInstrumented(pod);
    const known = this.#namespaces.inNamespace("").get(name);
    if (known && asksForNothing(known)) return { namespace: known, instrumentations: [] };
    const [namespace = { metadata: { name } }] = await lookUp("the namespace", this.#namespaces, "", name);
    // If labels were not translated in time, the operator has followed the annotations.
    const wanted = [...optIns(pod, namespace), ...optIns(withoutLabels(pod), withoutLabels(namespace))].filter(
      (optIn) => [optIn.namespace, optIn.name ?? "any"].every((part) => /^[a-z0-9][a-z0-9.-]*$/.test(part)),
    );
    const found = await Promise.all(
      wanted.map((optIn) => lookUp("the Instrumentation", this.#instrumentations, optIn.namespace, optIn.name)),
    );
    const byName = new Map(
      found.flat().map((object) => [`${object.metadata?.namespace}/${object.metadata?.name}`, object]),
    );
    const instrumentations = [...byName.values()];
    const needsOwners = withOwners && instrumentations.some(needsV1beta1);
    const owners = needsOwners
      ? await orElse("the pod's owner, which names its service,", this.#ownersOf(pod, name), [])
      : [];
    return { namespace, instrumentations, owners, problems: wanted.length > 0 ? problems : [] };
  }
}
