import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { scratchFolder } from './demo.mjs';
import { findProgram, freePort } from './programs.mjs';

// The location block is the one in docs/guides/deployment.md. X-Upstream tells the tests which process answered.
const configuration = (port, hosts, directives) => `
  daemon off;
  master_process off;
  pid nginx.pid;
  events {}
  http {
    access_log off;
    ${directives}
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
    upstream shop { ${hosts.map((host) => `server ${host};`).join(' ')} }
    server {
      listen 127.0.0.1:${port};
      add_header X-Upstream $upstream_addr always;
      location /shop/ {
        proxy_pass http://shop/;
        proxy_set_header X-Forwarded-Prefix /shop;
        proxy_set_header X-Forwarded-Host $http_host;
        proxy_set_header X-Forwarded-Proto $scheme;
        proxy_set_header X-Forwarded-Port "";
        proxy_set_header Forwarded "";
      }
    }
  }`;

/** Runs nginx on loopback. It serves these hosts in turn, under /shop. `directives` go into its `http` block. */
export async function startNginx(hosts, directives = '') {
  const [folder, port] = [scratchFolder(), await freePort()];
  writeFileSync(join(folder, 'nginx.conf'), configuration(port, hosts, directives));
  const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const child = spawn(findProgram('nginx'), args, { stdio: ['ignore', 'ignore', 'inherit'] });
  const closed = once(child, 'close');
  // It writes the file once it listens.
  while (!existsSync(join(folder, 'nginx.pid'))) {
    if (child.exitCode !== null) throw new Error(`nginx exited with ${child.exitCode}.`);
    await setTimeout(20);
  }
  return { origin: `http://127.0.0.1:${port}`, stop: () => (child.kill(), closed) };
}
