import { generateKeyPairSync, sign } from 'node:crypto';

/** One value in DER: its tag, its length and its content. */
function der(tag: number, ...parts: (Buffer | string)[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

const hex = (text: string): Buffer => Buffer.from(text, 'hex');
const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const objectId = (text: string): Buffer => der(0x06, hex(text));

/**
 * A certificate for the loopback address, made anew so that the package holds no private key.
 * Node can read certificates but not write them, and the libraries that can are larger than the mock.
 */
export function selfSigned(): { cert: string; key: string } {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const version3 = der(0xa0, der(0x02, hex('02')));
  const serial = der(0x02, hex('01'));
  const ecdsaWithSha256 = sequence(objectId('2a8648ce3d040302'));
  const name = sequence(der(0x31, sequence(objectId('550403'), der(0x0c, 'localhost'))));
  const validity = sequence(der(0x17, '000101000000Z'), der(0x18, '99991231235959Z'));
  const hosts = sequence(der(0x82, 'localhost'), der(0x87, hex('7f000001')));
  const extensions = der(0xa3, sequence(sequence(objectId('551d11'), der(0x04, hosts))));
  const key = publicKey.export({ type: 'spki', format: 'der' });
  const signed = sequence(version3, serial, ecdsaWithSha256, name, validity, name, key, extensions);
  const whole = sequence(signed, ecdsaWithSha256, der(0x03, hex('00'), sign('sha256', signed, privateKey)));
  return {
    cert: `-----BEGIN CERTIFICATE-----\n${whole.toString('base64').replace(/.{64}(?=.)/g, '$&\n')}\n-----END CERTIFICATE-----\n`,
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}
