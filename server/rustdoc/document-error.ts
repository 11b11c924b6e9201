/** A file that cannot be read as rustdoc JSON. `fault` completes the sentence that the file's name starts. */
export class DocumentError extends Error {
  constructor(file: string, fault: string, cause?: unknown) {
    super(`${file} ${fault}`, { cause });
  }
}
