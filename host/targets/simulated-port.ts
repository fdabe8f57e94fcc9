import { setImmediate as nextTurn } from 'node:timers/promises';
import type {
  BindingInterface,
  BindingPortInterface,
  OpenOptions,
  PortStatus,
} from '@serialport/bindings-interface';
import { SerialPortStream } from '@serialport/stream';
import { DEFAULT_BAUD } from '../../firmware-protocol/frames.ts';

/** What a simulated board does with the bytes that the host writes. */
export interface Wire {
  send(bytes: Buffer): void;
  close?(): void;
}

/** What it may do in return. */
export interface Listener {
  receive(bytes: Buffer): void;
  /** The cable is pulled. */
  fail(cause: Error): void;
}

export type Plug = (listener: Listener) => Wire;

/** A serialport binding whose far end is a simulation, so that everything above it is shared with real ports. */
class SimulatedBinding implements BindingPortInterface, Listener {
  readonly openOptions: Required<OpenOptions>;
  isOpen = true;
  readonly #wire: Wire;
  #unread: Buffer = Buffer.alloc(0);
  #failure: Error | undefined;
  #wakeReader = (): void => undefined;

  constructor(options: OpenOptions, plug: Plug) {
    this.openOptions = options as Required<OpenOptions>;
    this.#wire = plug(this);
  }

  receive(bytes: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    this.#wakeReader();
  }

  fail(cause: Error): void {
    this.#failure ??= cause;
    this.#wakeReader();
  }

  async close(): Promise<void> {
    this.isOpen = false;
    // serialport takes any other error for an unplugged device.
    this.fail(Object.assign(new Error('the port is closed'), { canceled: true }));
    this.#wire.close?.();
  }

  async read(buffer: Buffer, offset: number, length: number): Promise<{ buffer: Buffer; bytesRead: number }> {
    // Reading 0 bytes would end the stream.
    while (this.#unread.length === 0) {
      if (this.#failure) throw this.#failure;
      await new Promise<void>((resolve) => {
        this.#wakeReader = resolve;
      });
    }
    const bytesRead = this.#unread.copy(buffer, offset, 0, length);
    this.#unread = this.#unread.subarray(bytesRead);
    return { buffer, bytesRead };
  }

  async write(buffer: Buffer): Promise<void> {
    // Lets signals and timers in, which a simulation that answers at once would starve.
    await nextTurn();
    if (!this.#failure) this.#wire.send(buffer);
  }

  async flush(): Promise<void> {
    this.#unread = Buffer.alloc(0);
  }

  async get(): Promise<PortStatus> {
    return { cts: true, dsr: true, dcd: true };
  }

  async getBaudRate(): Promise<{ baudRate: number }> {
    return { baudRate: this.openOptions.baudRate };
  }

  // A simulation has no line settings, and no queue to drain.
  async update(): Promise<void> {}
  async set(): Promise<void> {}
  async drain(): Promise<void> {}
}

export function openSimulatedPort(path: string, plug: Plug): Promise<SerialPortStream> {
  const binding: BindingInterface = {
    list: async () => [],
    open: async (options) => new SimulatedBinding(options, plug),
  };
  return new Promise((resolve, reject) => {
    const port: SerialPortStream = new SerialPortStream({ binding, path, baudRate: DEFAULT_BAUD }, (error) =>
      error ? reject(error) : resolve(port),
    );
  });
}

/** For a board that answers each buffer at once. */
export function plugInto(board: { exchange(bytes: Buffer): Buffer }): Plug {
  return (listener) => ({ send: (bytes) => listener.receive(board.exchange(bytes)) });
}
