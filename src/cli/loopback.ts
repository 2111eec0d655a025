import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';

/** How a machine without IPv6 refuses ::1. */
const NO_IPV6 = ['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EPROTONOSUPPORT'];
const ATTEMPTS = 5;

/**
 * Listens at both addresses that `localhost` may mean, and at no other. A port that is taken at
 * either is refused, since a browser might reach the other program. Port 0 is any free one.
 */
export async function listenOnLoopback(create: () => Server, port: number): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const ipv4 = create().listen(port, '127.0.0.1');
    await once(ipv4, 'listening');
    const bound = (ipv4.address() as AddressInfo).port;
    try {
      await once(create().listen(bound, '::1'), 'listening');
      return bound;
    } catch (error) {
      if (NO_IPV6.includes((error as NodeJS.ErrnoException).code ?? '')) return bound;
      ipv4.close();
      if (port !== 0 || attempt === ATTEMPTS) throw error;
    }
  }
}
