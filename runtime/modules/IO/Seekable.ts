import { integer, truthy } from "../../core/index.ts";
import { EINVAL } from "../../host/errno.ts";
import { SEEK_SET } from "../../host/types.ts";
import { seek, sysseek, tell } from "../../io/index.ts";
import { setErrno } from "../../os/errno.ts";
import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installFcntl } from "../Fcntl.ts";
import { SEEK_CONSTANTS } from "../Fcntl/constants.ts";
import { checked } from "./handle-objects.ts";
import { install as installHandle } from "./Handle.ts";

export function install(): void {
  loadNative("IO/Handle.pm", installHandle);
  loadNative("Fcntl.pm", installFcntl);
  defineModule("IO::Seekable", {
    version: "1.48",
    isa: ["Exporter"],
    export: Object.keys(SEEK_CONSTANTS),
    constants: SEEK_CONSTANTS,
    subs: {
      seek: checked("$io->seek(POS, WHENCE)", (self, [offset, whence]) =>
        seek(self, offset, whence),
      ),
      sysseek: checked("$io->sysseek(POS, WHENCE)", (self, [offset, whence]) =>
        sysseek(self, offset, whence),
      ),
      tell: checked("$io->tell()", (self) => tell(self)),
      getpos: checked("$io->getpos()", (self) => {
        const position = integer(tell(self));
        // The value is opaque, and true even at the start of the file.
        return position < 0 ? undefined : `0${position}`;
      }),
      setpos: checked("$io->setpos(POS)", (self, [position]) => {
        if (position === undefined) return setErrno(EINVAL);
        return truthy(seek(self, position, SEEK_SET)) ? "0 but true" : undefined;
      }),
    },
  });
}
