/**
 * The values of `format` that are checked. Each is a pattern, since that is what a CRD can join with a `${…}` reference.
 * A pattern takes every valid value and refuses the usual mistakes. Any other format only appears in the description.
 */
const DATE = "\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])";
const TIME = "([01]\\d|2[0-3]):[0-5]\\d:([0-5]\\d|60)(\\.\\d+)?([Zz]|[-+]\\d\\d:\\d\\d)";
const OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
const LABEL = "[A-Za-z0-9]([-A-Za-z0-9]*[A-Za-z0-9])?";
const URI_TEXT = "[-\\w.~:/?#\\[\\]@!$&'()*+,;=%]*";

export const FORMATS: Readonly<Record<string, { pattern: string; sample: string }>> = {
  uri: { pattern: `^[A-Za-z][-A-Za-z0-9+.]*:${URI_TEXT}$`, sample: "https://example.com/path" },
  "uri-reference": { pattern: `^${URI_TEXT}$`, sample: "/path" },
  hostname: { pattern: `^${LABEL}(\\.${LABEL})*\\.?$`, sample: "example.com" },
  email: { pattern: "^.+@[^@ ]+$", sample: "name@example.com" },
  ipv4: { pattern: `^${OCTET}(\\.${OCTET}){3}$`, sample: "192.0.2.1" },
  ipv6: { pattern: "^([0-9A-Fa-f]{0,4}:){2,8}[0-9A-Fa-f.]{0,15}$", sample: "2001:db8::1" },
  uuid: {
    pattern: "^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$",
    sample: "123e4567-e89b-42d3-a456-426614174000",
  },
  date: { pattern: `^${DATE}$`, sample: "2000-01-31" },
  time: { pattern: `^${TIME}$`, sample: "12:00:00Z" },
  "date-time": { pattern: `^${DATE}[Tt ]${TIME}$`, sample: "2000-01-31T12:00:00Z" },
};

export const INT32 = { minimum: -(2 ** 31), maximum: 2 ** 31 - 1 };
