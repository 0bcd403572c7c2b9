// The part of the package that validate.js uses. It ships no types of its own.
declare module "gltf-validator" {
  interface Message {
    code: string;
    message: string;
    /** 0 is an error; 1 to 3 are warnings, information and hints. */
    severity: number;
    pointer?: string;
  }

  interface Report {
    issues: { messages: Message[] };
  }

  const validator: {
    validateBytes(data: Uint8Array, options: { maxIssues: number }): Promise<Report>;
  };
  export default validator;
}
