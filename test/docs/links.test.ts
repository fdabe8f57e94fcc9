import { execSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import Slugger from 'github-slugger';
import ignore from 'ignore';
import { parseHTML } from 'linkedom';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { scratchFolder } from '../support/edf.ts';

const textOf = (file) => readFileSync(packagePath(file), 'utf8');
const IGNORED = ignore().add('.git').add(textOf('.gitignore'));

function cloneFiles(folder = '') {
  return readdirSync(packagePath(folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}${entry.name}${entry.isDirectory() ? '/' : ''}`;
    if (IGNORED.ignores(path)) return [];
    return entry.isDirectory() ? cloneFiles(path) : [path];
  });
}

/** npm is asked about a copy without scripts: before npm 11, even `--ignore-scripts` would rebuild dist/ under the other tests. */
function packedFiles() {
  const cwd = scratchFolder();
  for (const file of cloneFiles()) cpSync(packagePath(file), join(cwd, file));
  const manifest = { ...JSON.parse(textOf('package.json')), scripts: {} };
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));
  const [{ files }] = JSON.parse(execSync('npm pack --dry-run --json', { cwd, stdio: 'pipe' }));
  return files.map(({ path }) => path);
}

/** A page's relative links and its anchors, as GitHub renders it. */
function parsePage(markdown) {
  const { document } = parseHTML(`<main>${marked.parse(markdown)}</main>`);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const values = (...names) => names.flatMap((name) => all(`[${name}]`).map((tag) => tag.getAttribute(name)));
  const slugger = new Slugger();
  const headings = all('h1, h2, h3, h4, h5, h6').map((heading) => slugger.slug(heading.textContent));
  return {
    links: values('href', 'src')
      .filter((link) => !URL.canParse(link))
      .map(decodeURI),
    anchors: [...headings, ...values('id', 'name')],
  };
}

function brokenLinks(files, read = textOf) {
  const pages = new Map(
    files.filter((file) => file.endsWith('.md')).map((page) => [page, parsePage(read(page))]),
  );
  const resolves = (page, link) => {
    const [path, anchor] = link.split('#');
    const target = path ? posix.join(posix.dirname(page), path) : page;
    if (path.startsWith('/')) return false;
    if (anchor) return pages.get(target)?.anchors.includes(anchor);
    return files.some((file) => file === target || file.startsWith(posix.join(target, '/')));
  };
  return [...pages].flatMap(([page, { links }]) =>
    links.filter((link) => !resolves(page, link)).map((link) => `${page}: ${link}`),
  );
}

test.each([
  ['a clone', cloneFiles],
  ['the npm package', packedFiles],
])('every link, image and anchor of the manual resolves in %s', (_, list) => {
  const files = list();
  expect(files).toContain('docs/architecture.md');
  expect(brokenLinks(files)).toEqual([]);
});

test('a wrong file, case, folder or anchor is found, and code is not taken for a link or a heading', () => {
  const good = ['b.md#the---core-flag', 'b.md#twice-1', '#top', '../docs', 'https://example.com/x.md'];
  const bad = ['c.md', 'B.md', '../doc', '/b.md', 'b.md#twice-2', 'b.md#comment', '#twice'];
  const links = [...good, ...bad].map((link) => `[a\nlink](${link})`).join(' ');
  const pages = {
    'docs/a.md': `# Top\n${links} \`[code](code.md)\` [named] ![](a.png) <img src="b.png">\n\n[named]: d.md`,
    'docs/b.md': '# The `--core` flag\n## Twice\n## Twice\n```sh\n# comment\n```',
  };
  expect(brokenLinks(Object.keys(pages), (page) => pages[page])).toEqual(
    [...bad, 'd.md', 'a.png', 'b.png'].map((link) => `docs/a.md: ${link}`),
  );
});

test('every page that a comment or a message names is there', () => {
  const files = cloneFiles();
  // The fixtures are what earlier releases said, and the pages above are made up.
  const named = files
    .filter((file) => !/^test\/(fixtures\/|docs\/links)/.test(file))
    .flatMap((file) => [...textOf(file).matchAll(/\bdocs\/[\w-]+\.md/g)].map(([page]) => ({ file, page })));
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter(({ page }) => !files.includes(page))).toEqual([]);
});
