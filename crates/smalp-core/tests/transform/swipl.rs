use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::support::MAX_ANSWERS;

/// Prints each solution as a term on its line, then `error` if there was one, then an empty line. What the
/// program itself writes is dropped.
fn driver() -> String {
    format!(
        ":- module(driver, [ask/3]).
        :- set_module(base(system)).
        ask(Module, File, Text) :-
            load_files(Module:File, []), term_string(Template-Goal, Text),
            open_null_stream(Nowhere), set_output(Nowhere),
            catch(forall(limit({MAX_ANSWERS}, Module:Goal), show(Template)), _, show(error)), nl(user_output).
        show(Term) :-
            write_term(user_output, Term, [quoted(true), ignore_ops(true), spacing(next_argument)]), nl(user_output)."
    )
}

/// Loads each program, which must give no warning, and gives the lines for its `Template-Goal`. A single program is
/// loaded as a user would, and several get a module each.
pub fn solutions(jobs: &[(String, String)]) -> Vec<Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    let mut script =
        String::from(":- encoding(utf8).\n:- use_module(driver).\n:- set_stream(user_output, encoding(utf8)).\n");
    for (number, (program, question)) in jobs.iter().enumerate() {
        let module = if jobs.len() == 1 { "user".into() } else { format!("m{number}") };
        fs::write(folder.path().join(format!("{number}.pl")), program).unwrap();
        script += &format!(":- ask({module}, '{number}.pl', {question:?}).\n");
    }
    fs::write(folder.path().join("driver.pl"), driver()).unwrap();
    let output = run_script(folder, &script);
    let mut lines = output.lines();
    jobs.iter().map(|_| lines.by_ref().take_while(|line| !line.is_empty()).map(String::from).collect()).collect()
}

/// What a script writes as it is loaded.
pub fn output_of(script: &str) -> String {
    run_script(tempfile::tempdir().unwrap(), script)
}

fn run_script(folder: TempDir, script: &str) -> String {
    fs::write(folder.path().join("script.pl"), script).unwrap();
    let swipl = Command::new("swipl").current_dir(&folder).args(["-f", "none", "-g", "halt", "script.pl"]).output();
    let output = swipl.expect("swipl is on the path");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "in {}", folder.keep().display());
    String::from_utf8(output.stdout).unwrap()
}
