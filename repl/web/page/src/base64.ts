export function toBase64(data: Uint8Array): string {
  const piece = 1 << 13; // a call takes only so many arguments
  let binary = "";
  for (let i = 0; i < data.length; i += piece) binary += String.fromCharCode(...data.subarray(i, i + piece));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const data = new Uint8Array(binary.length);
  for (let i = 0; i < data.length; i++) data[i] = binary.charCodeAt(i);
  return data;
}
