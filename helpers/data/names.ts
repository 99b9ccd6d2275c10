/** The two kinds of name that Kubernetes has for objects. */
const LABEL = "[a-z0-9]([-a-z0-9]*[a-z0-9])?";

/** The name of a namespace or a Service. */
export const DNS_LABEL = new RegExp(`^(?=.{1,63}$)${LABEL}$`);

/** The name of most other objects. */
export const DNS_SUBDOMAIN = new RegExp(`^(?=.{1,253}$)${LABEL}(\\.${LABEL})*$`);
