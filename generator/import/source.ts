/** The files of one upstream release: a checkout, one file with its neighbours, or a downloaded archive. */
export interface Source {
  /** The release tag, such as `v1.1.0`, if the source tells it. */
  tag: string | undefined;
  /** The path of the file that was named, if the source is one file. */
  entry: string | undefined;
  /** The paths of all files below a folder, sorted; none if it is missing. Paths are relative and use `/`. */
  list(folder: string): string[];
  has(path: string): boolean;
  /** A file's text. Every file that is read counts towards the recorded checksums. */
  read(path: string): string;
  /** How messages name a file; the source itself for `""`. */
  label(path: string): string;
}
