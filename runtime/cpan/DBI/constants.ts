import { constantSub, stashNamed } from "../../core/index.ts";
import { type Constants, enumerate } from "../../native/constant-lists.ts";

/** ODBC's numbers for types. */
export const SQL = enumerate(
  "",
  `GUID=-11 WLONGVARCHAR WVARCHAR WCHAR BIT TINYINT BIGINT LONGVARBINARY VARBINARY BINARY
  LONGVARCHAR UNKNOWN_TYPE CHAR NUMERIC DECIMAL INTEGER SMALLINT FLOAT REAL DOUBLE DATE TIME
  TIMESTAMP VARCHAR ALL_TYPES=0 DATETIME=9 INTERVAL BOOLEAN=16 UDT UDT_LOCATOR ROW REF BLOB=30
  BLOB_LOCATOR CLOB=40 CLOB_LOCATOR ARRAY=50 ARRAY_LOCATOR MULTISET=55 MULTISET_LOCATOR
  TYPE_DATE=91 TYPE_TIME TYPE_TIMESTAMP TYPE_TIME_WITH_TIMEZONE TYPE_TIMESTAMP_WITH_TIMEZONE
  INTERVAL_YEAR=101 INTERVAL_MONTH INTERVAL_DAY INTERVAL_HOUR INTERVAL_MINUTE INTERVAL_SECOND
  INTERVAL_YEAR_TO_MONTH INTERVAL_DAY_TO_HOUR INTERVAL_DAY_TO_MINUTE INTERVAL_DAY_TO_SECOND
  INTERVAL_HOUR_TO_MINUTE INTERVAL_HOUR_TO_SECOND INTERVAL_MINUTE_TO_SECOND CURSOR_FORWARD_ONLY=0
  CURSOR_KEYSET_DRIVEN CURSOR_DYNAMIC CURSOR_STATIC CURSOR_TYPE_DEFAULT=0`,
) as Record<string, number>;

/** The styles of comment (`cm`), placeholder (`ph`) and string (`st`) that `preparse` knows. */
export const STYLE = enumerate(
  "",
  `cm_cs=1 cm_hs=2 cm_dd=4 cm_br=8 cm_dw=16 cm_XX=31 ph_qm=0x100 ph_cn=0x200 ph_cs=0x400
  ph_sp=0x800 ph_XX=0xf00 st_qq=0x10000 st_bs=0x20000 st_XX=0x30000`,
) as Record<string, number>;

export const CAST = { DISCARD_STRING: 1, STRICT: 2 };
export const TRACE = { SQL: 0x100, CON: 0x200, ENC: 0x400, DBD: 0x800, TXN: 0x1000 };

/** The revision of the C interface that DBI 1.643 reports. */
export const REVISION = 15349;

export function defineConstants(packageName: string, prefix: string, constants: Constants): void {
  const stash = stashNamed(packageName);
  for (const [name, value] of Object.entries(constants))
    stash.glob(prefix + name).setCode(constantSub(value, packageName, prefix + name));
}
