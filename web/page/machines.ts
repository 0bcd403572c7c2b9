// What the page says of each machine.

import type { Machine } from "../generated/sceneferry_web.js";

interface Words {
  name: string;
  stock: string;
  program: string;
  afterFloppy: string;
  afterFolder: string;
}

export const MACHINES: Record<Machine, Words> = {
  atari: {
    name: "Atari ST",
    stock: "ST",
    program: "EB_MODEL",
    afterFloppy: "Put it in drive A: of an emulator such as Hatari, and start the Atari.",
    afterFolder:
      "Unpack it in the emulator's shared folder. In EB_MODEL, choose Load Scene and open the .EBS file.",
  },
  riscOs: {
    name: "RISC OS",
    stock: "Archimedes",
    program: "TopModel",
    afterFloppy: "Put it in drive 0 of an emulator such as RPCEmu, and double-click its !Boot.",
    afterFolder:
      "Unpack it in the emulator's HostFS folder. In RISC OS, open it and drag Model onto TopModel.",
  },
};
