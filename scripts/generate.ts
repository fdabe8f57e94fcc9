import { generatedFiles } from '../firmware-protocol/generate/index.ts';
import { writeOutput } from '../host/base/output-file.ts';
import { packagePath } from '../host/base/paths.ts';

for (const [path, text] of Object.entries(generatedFiles())) await writeOutput(packagePath(path), text);
