import { useRef, useState } from "preact/hooks";
import { Finding } from "../ui/Finding.tsx";
import { Choice } from "../ui/fields.tsx";
import { refusal, type TextFile } from "./read.ts";

/** What there is to say about a table's file and, for a workbook, the choice of another sheet. */
export function SheetChoice({ file, set }: { file: TextFile; set: (file: TextFile) => void }) {
  const { workbook } = file;
  const [trouble, setTrouble] = useState("");
  const latest = useRef("");
  async function choose(sheet: string) {
    latest.current = sheet;
    setTrouble("");
    try {
      const read = await workbook?.read(sheet);
      if (read && latest.current === sheet) set(read);
    } catch (error) {
      setTrouble(refusal(sheet, error));
    }
  }
  return (
    <>
      {workbook && workbook.sheets.length > 1 && (
        <Choice label="Sheet" value={workbook.sheet} set={choose} options={workbook.sheets} />
      )}
      {trouble && <Finding severity="error" message={trouble} />}
      {file.note && <p class="muted">{file.note}</p>}
    </>
  );
}
