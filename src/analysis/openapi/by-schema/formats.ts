import { own } from '../../../support/json';

interface Format {
  /** zod's names for it, where they differ. */
  zod?: string[];
  /** A consumer's check that refuses one of these is narrower than the format. */
  samples: string[];
}

export const TIME_WITH_OFFSET = '2025-02-03T04:05:06+01:00';

const UUIDS = ['123e4567-e89b-42d3-a456-426614174000', '0194c9a2-7b3e-7c4d-8e5f-426614174000'];

const FORMATS: Record<string, Format> = {
  'date-time': { zod: ['datetime'], samples: ['2025-02-03T04:05:06Z', '2025-02-03T04:05:06.789Z'] },
  date: { samples: ['2025-02-03'] },
  time: { samples: ['04:05:06Z'] },
  duration: { samples: ['P1D'] },
  email: { samples: ['a@example.com'] },
  uuid: { zod: ['guid'], samples: UUIDS },
  uri: { zod: ['url'], samples: ['https://example.com/a'] },
  url: { samples: ['https://example.com/a'] },
  hostname: { samples: ['example.com'] },
  ipv4: { samples: ['192.0.2.1'] },
  ipv6: { samples: ['2001:db8::1'] },
  byte: { zod: ['base64'], samples: ['YQ=='] },
};

export function samplesOfFormat(format: string): string[] {
  return own(FORMATS, format)?.samples ?? [];
}

export function isSameFormat(inDocument: string, inZod: string): boolean {
  return inDocument === inZod || (own(FORMATS, inDocument)?.zod?.includes(inZod) ?? false);
}
