import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { shopDocument } from './document';

const NOTE = '# Generated from the zod schemas by "npx jiti provider/openapi/write.ts".\n';
const yaml = stringify(shopDocument, { aliasDuplicateObjects: false, singleQuote: true, lineWidth: 0 });

writeFileSync(join(__dirname, '../openapi.yaml'), NOTE + yaml);
