declare module '*?url&inline' {
  /** The file's contents, as a base64 data address. */
  const address: string;
  export default address;
}
