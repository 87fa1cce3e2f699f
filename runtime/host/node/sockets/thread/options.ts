// The socket options that this host knows. Any other fails with `ENOPROTOOPT`.
import { IPPROTO_IP, IPPROTO_IPV6, IPPROTO_TCP, SOL_SOCKET } from "../../../socket-types.ts";

/** Each has its level, its number and its first value. */
export const SETTABLE_OPTIONS = {
  SO_REUSEADDR: [SOL_SOCKET, 2, 0],
  SO_BROADCAST: [SOL_SOCKET, 6, 0],
  SO_SNDBUF: [SOL_SOCKET, 7, 212992],
  SO_RCVBUF: [SOL_SOCKET, 8, 212992],
  SO_KEEPALIVE: [SOL_SOCKET, 9, 0],
  SO_LINGER: [SOL_SOCKET, 13, 0],
  SO_REUSEPORT: [SOL_SOCKET, 15, 0],
  TCP_NODELAY: [IPPROTO_TCP, 1, 0],
  TCP_KEEPIDLE: [IPPROTO_TCP, 4, 7200],
  IP_TTL: [IPPROTO_IP, 2, 64],
  IP_MULTICAST_IF: [IPPROTO_IP, 32, 0],
  IP_MULTICAST_TTL: [IPPROTO_IP, 33, 1],
  IP_MULTICAST_LOOP: [IPPROTO_IP, 34, 1],
  IP_ADD_MEMBERSHIP: [IPPROTO_IP, 35, 0],
  IP_DROP_MEMBERSHIP: [IPPROTO_IP, 36, 0],
  IPV6_UNICAST_HOPS: [IPPROTO_IPV6, 16, 64],
  IPV6_MULTICAST_HOPS: [IPPROTO_IPV6, 18, 1],
  IPV6_MULTICAST_LOOP: [IPPROTO_IPV6, 19, 1],
  IPV6_JOIN_GROUP: [IPPROTO_IPV6, 20, 0],
  IPV6_LEAVE_GROUP: [IPPROTO_IPV6, 21, 0],
  IPV6_V6ONLY: [IPPROTO_IPV6, 26, 0],
  // These only tune the system, so they are remembered although Node cannot pass them on.
  TCP_CORK: [IPPROTO_TCP, 3, 0],
  TCP_KEEPINTVL: [IPPROTO_TCP, 5, 75],
  TCP_KEEPCNT: [IPPROTO_TCP, 6, 9],
  TCP_DEFER_ACCEPT: [IPPROTO_TCP, 9, 0],
  TCP_QUICKACK: [IPPROTO_TCP, 12, 1],
  IP_TOS: [IPPROTO_IP, 1, 0],
} as const;

const READ_ONLY_OPTIONS = {
  SO_TYPE: [SOL_SOCKET, 3],
  SO_ERROR: [SOL_SOCKET, 4],
  SO_ACCEPTCONN: [SOL_SOCKET, 30],
  SO_PROTOCOL: [SOL_SOCKET, 38],
  SO_DOMAIN: [SOL_SOCKET, 39],
} as const;

export type OptionName = keyof typeof SETTABLE_OPTIONS | keyof typeof READ_ONLY_OPTIONS;

const ALL = Object.entries({ ...SETTABLE_OPTIONS, ...READ_ONLY_OPTIONS });

export function describeOption(level: number, number: number): OptionName | undefined {
  return ALL.find(([, each]) => each[0] === level && each[1] === number)?.[0] as OptionName;
}
