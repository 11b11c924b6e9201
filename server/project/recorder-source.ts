/**
 * The program that cargo runs in place of rustc, as `recorder RUSTC ARGS...`. It writes down each compiler
 * call for `recorder.ts` to read, then makes it. It is Rust because cargo can start only a real executable
 * on every system, and the user's own rustc builds it in under a second.
 */
export const RECORDER_SOURCE = String.raw`
use std::path::PathBuf;
use std::process::{exit, id, Command};
use std::{env, fs, io};

fn main() {
    exit(run().unwrap_or_else(|error| {
        eprintln!("error: rust-type-search could not run rustc: {error}");
        1
    }));
}

fn run() -> io::Result<i32> {
    let mut given = env::args_os().skip(1);
    let Some(rustc) = given.next() else {
        println!("recorder");
        return Ok(0);
    };
    let mut command = Command::new(rustc);
    let given: Vec<_> = given.collect();
    let mut args = Vec::new();
    let mut has_arguments_file = false;
    for arg in given.iter().map(|arg| arg.to_string_lossy()) {
        match arg.strip_prefix('@') {
            Some(file) => {
                args.extend(fs::read_to_string(file)?.lines().map(String::from));
                has_arguments_file = true;
            }
            None => args.push(arg.into_owned()),
        }
    }

    // Cargo's questions about the compiler, and build scripts' experiments, pass straight through.
    let suffix = args.iter().find_map(|arg| arg.strip_prefix("extra-filename=")).map(String::from);
    let (Some(suffix), Ok(name), Some(out_dir)) = (suffix, env::var("CARGO_CRATE_NAME"), value_of(&args, "--out-dir"))
    else {
        return Ok(command.args(given).status()?.code().unwrap_or(1));
    };

    // Nothing reads the output of a crate without dependents, so cargo needs only the list of its files.
    let emit = args.iter().position(|arg| arg == "--emit=dep-info,metadata");
    let package = env::var("CARGO_MANIFEST_DIR").unwrap_or_default();
    let is_leaf = args.iter().any(|arg| arg == "--test")
        || value_of(&args, "--crate-type").as_deref() == Some("bin")
        || setting("LEAVES").lines().any(|leaf| leaf == package);
    let unchecked = emit.filter(|_| is_leaf);
    record(&suffix, &args, unchecked.is_some())?;

    if let Some(emit) = unchecked {
        args[emit] = "--emit=dep-info".into();
    }
    if value_of(&args, "--cap-lints").is_none() {
        args.push("--cap-lints=allow".into());
    }
    // The arguments may be too long for a command line. The file they came from may be the user's, so we write our own.
    let status = if has_arguments_file {
        let file = PathBuf::from(setting("RECORDS")).join(format!("{}-arguments.draft", id()));
        fs::write(&file, args.join("\n"))?;
        let status = command.arg(format!("@{}", file.display())).status();
        let _ = fs::remove_file(file);
        status?
    } else {
        command.args(&args).status()?
    };
    if status.success() && unchecked.is_some() {
        let output = PathBuf::from(out_dir).join(format!("lib{name}{suffix}.rmeta"));
        let _ = fs::remove_file(&output);
        fs::write(output, "")?;
    }
    Ok(status.code().unwrap_or(1))
}

/// Fields end with NUL: the run, whether it goes unchecked, the folder, the count of arguments, those,
/// and the variables that cargo added. Inherited ones may be secrets, and are left out.
fn record(suffix: &str, args: &[String], unchecked: bool) -> io::Result<()> {
    let folder = env::current_dir()?.to_string_lossy().into_owned();
    let mut fields = vec![setting("RUN"), unchecked.to_string(), folder, args.len().to_string()];
    fields.extend_from_slice(args);
    let inherited = setting("INHERITED");
    for (name, value) in env::vars_os() {
        let pair = format!("{}={}", name.to_string_lossy(), value.to_string_lossy());
        let hash = pair.bytes().fold(0x811c9dc5u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x01000193));
        if !pair.starts_with("RUST_TYPE_SEARCH_") && !inherited.contains(&format!(" {hash:x} ")) {
            fields.push(pair);
        }
    }
    fields.push("end".into());
    let records = PathBuf::from(setting("RECORDS"));
    let draft = records.join(format!("{}.draft", id()));
    fs::write(&draft, fields.join("\0"))?;
    fs::rename(draft, records.join(suffix.trim_start_matches('-')))
}

fn value_of(args: &[String], flag: &str) -> Option<String> {
    args.windows(2).find(|pair| pair[0] == flag).map(|pair| pair[1].clone())
}

fn setting(name: &str) -> String {
    env::var(format!("RUST_TYPE_SEARCH_{name}")).unwrap_or_default()
}
`;
