// Makes the one file: node bundle.mjs BUILD_FOLDER NOTICE...
// The build folder has the engine. Each NOTICE is NAME=FILE, for a library that is part of the engine.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { deflateSync } from 'node:zlib';

import { build, type Plugin } from 'esbuild';

const [folder = '', ...notices] = process.argv.slice(2);
const read = (path: string) => readFileSync(path, 'utf8');

function supply(parts: object): Plugin {
  return {
    name: 'built',
    setup(bundler) {
      bundler.onResolve({ filter: /^built:engine$/ }, () => ({ path: resolve(folder, 'engine.mjs') }));
      bundler.onResolve({ filter: /^built:parts$/ }, ({ path }) => ({ path, namespace: 'built' }));
      bundler.onLoad({ filter: /./, namespace: 'built' }, () => ({ contents: JSON.stringify(parts), loader: 'json' }));
    },
  };
}

async function bundle(entry: string, parts: object = {}): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: 'es2022',
    charset: 'utf8',
    legalComments: 'none',
    // Emscripten's loader would look for engine.wasm beside itself, if it were not handed the module.
    define: { 'import.meta.url': '"about:blank"' },
    plugins: [supply(parts)],
    write: false,
  });
  return outputFiles.map(({ text }) => text).join('');
}

function programs(): Record<string, string> {
  const paths = ['examples/', ''].flatMap((below) =>
    readdirSync(join('../programs', below))
      .filter((name) => /\.(mod|sig|elpi|lam)$/.test(name))
      .sort()
      .map((name) => below + name),
  );
  return Object.fromEntries(paths.map((path) => [path, read(join('../programs', path))]));
}

/** Libraries that have one text share it. */
function licences(): string {
  const lock = JSON.parse(read('package-lock.json')) as { packages: Record<string, { dev?: boolean; devOptional?: boolean }> };
  const files = notices.map((notice) => notice.split(/=(.*)/));
  for (const [path, { dev, devOptional }] of Object.entries(lock.packages)) {
    if (path === '' || dev || devOptional) continue;
    const name = readdirSync(path).find((file) => /^licen[cs]e/i.test(file));
    if (name === undefined) throw new Error(`${path} has no licence to pass on`);
    files.push([path.replace('node_modules/', ''), join(path, name)]);
  }
  const users = new Map<string, string[]>();
  for (const [name = '', file = ''] of files) users.set(read(file), [...(users.get(read(file)) ?? []), name]);
  return [...users].map(([text, names]) => `===== ${names.join(', ')} =====\n\n${text}`).join('\n\n');
}

const parts = { worker: await bundle('page/engine/worker.ts'), programs: programs(), licences: licences() };
// esbuild escapes `</script`. `<!--` too would change where a browser ends the script.
const script = (await bundle('page/main.ts', parts)).replaceAll('<!--', '\\x3C!--');
const fillings: Record<string, string> = {
  script,
  hash: `sha256-${createHash('sha256').update(script).digest('base64')}`,
  style: await bundle('page/style.css'),
  engine: deflateSync(readFileSync(join(folder, 'engine.wasm')), { level: 9 }).toString('base64'),
};
const page = read('page/index.html').replace(/\{\{(\w+)\}\}/g, (_, name: string) => fillings[name] ?? '');
writeFileSync(join(folder, 'lamprey.html'), page);
