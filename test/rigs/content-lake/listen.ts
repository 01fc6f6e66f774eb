import {once} from 'node:events'
import type {AddressInfo, Server, Socket} from 'node:net'

/** Listens on a free loopback port. Closing also ends open connections and tunnels. */
export async function listen(server: Server): Promise<{port: number; close(): Promise<void>}> {
  const sockets = new Set<Socket>()
  server.on('connection', (socket) => {
    sockets.add(socket)
    socket.on('close', () => sockets.delete(socket))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        for (const socket of sockets) socket.destroy()
      }),
  }
}
