// The little of Net::SSLeay that programs use beside IO::Socket::SSL. The rest dies when it is called.
import { fail, type Frame, globNamed, str } from "../../core/index.ts";
import { enumerate } from "../../native/constant-lists.ts";
import { defineModule } from "../define.ts";
import { alternativeNames, oneLine, readCertificate } from "../IO/Socket/SSL/certificates.ts";

const certificateIn = (args: Frame): ReturnType<typeof readCertificate> =>
  readCertificate(str(args.get(0)));

const isoTime = (date: string): string => new Date(date).toISOString().replace(".000", "");

export function install(): void {
  const constants = {
    ...enumerate("VERIFY_", "NONE PEER FAIL_IF_NO_PEER_CERT CLIENT_ONCE=4"),
    ...enumerate("MODE_", "ENABLE_PARTIAL_WRITE=1 ACCEPT_MOVING_WRITE_BUFFER AUTO_RETRY=4"),
    ...enumerate("ERROR_", "NONE SSL WANT_READ WANT_WRITE WANT_X509_LOOKUP SYSCALL ZERO_RETURN"),
    // Every Node that pl2js runs on has OpenSSL 3.0 or later.
    OPENSSL_VERSION_NUMBER: 0x30000000,
  };
  const nothingToDo = (): number => 1;
  // A name or a time is held as its text, so what would convert one gives it back.
  const same = (args: Frame): string => str(args.get(0));
  defineModule("Net::SSLeay", {
    version: "1.92",
    exportOk: Object.keys(constants),
    constants,
    subs: {
      initialize: nothingToDo,
      library_init: nothingToDo,
      load_error_strings: nothingToDo,
      randomize: nothingToDo,
      SSLeay_add_ssl_algorithms: nothingToDo,
      X509_free: nothingToDo,
      // A socket that blocks always retries, and one that does not always writes in part.
      CTX_set_mode: (args) => args.get(1),
      X509_get_subject_name: (args) => oneLine(certificateIn(args).subject),
      X509_get_issuer_name: (args) => oneLine(certificateIn(args).issuer),
      X509_NAME_oneline: same,
      X509_get_subjectAltNames: (args) => alternativeNames(str(args.get(0))),
      X509_get_notBefore: (args) => isoTime(certificateIn(args).validFrom),
      X509_get_notAfter: (args) => isoTime(certificateIn(args).validTo),
      P_ASN1_TIME_get_isotime: same,
      PEM_get_string_X509: (args) => certificateIn(args).toString(),
      AUTOLOAD: () =>
        fail(`${str(globNamed("Net::SSLeay::AUTOLOAD").scalar.get())} is not supported by pl2js`),
    },
  });
}
