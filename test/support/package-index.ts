import { createServer } from 'node:http';
import { strToU8, zipSync } from 'fflate';
import { onTestFinished } from 'vitest';

/** Each of its commands runs `code`. */
function wheel(name, version, commands, code) {
  const module = name.replaceAll('-', '_');
  const scripts = commands.map((command) => `${command} = ${module}:main\n`).join('');
  const info = {
    METADATA: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
    WHEEL: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    'entry_points.txt': `[console_scripts]\n${scripts}`,
    RECORD: '',
  };
  const files = {
    [`${module}/__init__.py`]: `def main():\n    ${code}\n`,
    [`${module}/data.txt`]: 'data',
    ...Object.fromEntries(
      Object.entries(info).map(([file, text]) => [`${module}-${version}.dist-info/${file}`, text]),
    ),
  };
  return {
    file: `${module}-${version}-py3-none-any.whl`,
    bytes: zipSync(Object.fromEntries(Object.entries(files).map(([file, text]) => [file, strToU8(text)]))),
  };
}

/**
 * A package index on this machine with tiny stand-ins for a toolset. It is also a proxy for any host.
 * `intercept` sees each request first, and gives true if it has dealt with it.
 */
export async function packageIndex(
  { packages, programs },
  { code = 'return 0', intercept = () => false } = {},
) {
  const commands = Object.values(programs).map(({ command }) => command);
  const wheels = new Map(
    Object.entries(packages).map(([name, version], at) => [
      name,
      wheel(name, version, at === 0 ? commands : [], code),
    ]),
  );
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    if (intercept(request, response)) return;
    const [, name, file] = /\/simple\/([\w-]+)\/(.*)/.exec(request.url) ?? [];
    const found = wheels.get(name);
    if (!found) response.writeHead(404).end();
    else if (file) response.end(found.bytes);
    else
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .end(`<!DOCTYPE html><a href="${found.file}">${found.file}</a>`);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, close };
}
