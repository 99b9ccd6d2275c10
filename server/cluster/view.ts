/** What the pod webhooks know of the cluster. */

import { reasonOf } from "../../helpers/errors/errors.js";
import type { AnyInstrumentation, Namespace, Pod } from "../../runtime/index.js";
import { optIns } from "../../runtime/injection/opt-in.js";
import { GROUP } from "../../runtime/objects/instrumentation.js";
import { needsV1beta1 } from "../../runtime/objects/needs-v1beta1.js";
import type { PodContext } from "../../runtime/webhook/index.js";
import type { Api } from "./api.js";
import { ownerLookup } from "./owners.js";
import { WatchCache } from "./watch-cache.js";

/** A review may wait for three reads in a row, within the five seconds that the API server gives it. */
const READ_MS = 1500;

function slimMetadata({
  metadata: { name, namespace, annotations = {} } = {},
}: Namespace): NonNullable<Namespace["metadata"]> {
  const ours = Object.entries(annotations).filter(([key]) => key.startsWith(`instrumentation.${GROUP}/`));
  return { name, namespace, annotations: Object.fromEntries(ours) };
}

export class ClusterView {
  readonly #namespaces: WatchCache<Namespace>;
  readonly #instrumentations: WatchCache<AnyInstrumentation>;
  readonly #ownersOf: ReturnType<typeof ownerLookup>;

  constructor(api: Api, signal: AbortSignal) {
    this.#ownersOf = ownerLookup(api, READ_MS);
    this.#namespaces = new WatchCache(api, {
      name: "namespaces",
      bases: ["/api/v1"],
      slim: (object) => ({ metadata: slimMetadata(object as Namespace) }),
    });
    this.#instrumentations = new WatchCache(api, {
      name: "instrumentations",
      // The operator's released CRD has only v1alpha1.
      bases: [`/apis/${GROUP}/v1beta1`, `/apis/${GROUP}/v1alpha1`],
      slim(object) {
        const { status: _status, ...rest } = object as AnyInstrumentation;
        return { ...rest, metadata: slimMetadata(rest) };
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
      return cache.current && cached.length === 1
        ? cached
        : orElse(what, cache.read(namespace, wanted, READ_MS), cached);
    };

    const [namespace = { metadata: { name } }] = await lookUp("the namespace", this.#namespaces, "", name);
    const wanted = optIns(pod, namespace).filter((optIn) =>
      [optIn.namespace, optIn.name ?? "any"].every((part) => /^[a-z0-9][a-z0-9.-]*$/.test(part)),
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
    return { namespace, instrumentations, owners, problems };
  }
}
