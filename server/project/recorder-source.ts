/**
 * The program that cargo runs in place of rustc, as `recorder RUSTC ARGS...`. It writes down each compiler
 * call for `recorder.ts` to read, then makes it. It is Rust because cargo can start only a real executable
 * on every system, and the user's own rustc builds it in under a second.
 */
export const RECORDER_SOURCE = String.raw`
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{exit, id, Command};
use std::{env, fs, io};

/// Options of -C and -Z that make rustc write to a path of the user's choice, or into the project.
const WRITING_OPTIONS: &[&str] = &[
    "incremental=", "self-profile", "dump-", "temps-dir", "metrics-dir", "remark-dir", "split-dwarf-out-dir",
    "nll-facts", "llvm-time-trace", "profile-closures",
];

fn main() {
    exit(run().unwrap_or_else(|error| {
        eprintln!("error: rust-type-search could not run rustc: {error}");
        1
    }));
}

fn run() -> io::Result<i32> {
    let given: Vec<_> = env::args_os().skip(1).collect();
    // In place of rustdoc, it only reports its arguments.
    if let Some(file) = env::var_os("RUST_TYPE_SEARCH_ANSWER") {
        fs::write(file, expanded(&given)?.join("\0"))?;
        return Ok(0);
    }
    let Some((rustc, given)) = given.split_first() else {
        println!("recorder");
        return Ok(0);
    };
    let mut command = Command::new(rustc);

    // Cargo's questions about the compiler pass straight through. So does what a build script runs, another cargo included.
    let (Ok(name), None) = (env::var("CARGO_CRATE_NAME"), env::var_os("CARGO_CFG_TARGET_ARCH")) else {
        return Ok(command.args(given).status()?.code().unwrap_or(1));
    };
    let args = expanded(given)?;
    let Some(out_dir) = args.iter().position(|arg| arg == "--out-dir") else {
        return Ok(command.args(given).status()?.code().unwrap_or(1));
    };
    // The user's rustflags come after these.
    let cargos = &args[..out_dir];
    let option = |name: &str| cargos.iter().find_map(|arg| arg.strip_prefix(name));
    let suffix = option("extra-filename=").unwrap_or_default();
    let hash = suffix.strip_prefix('-').or(option("metadata=")).unwrap_or(&name);

    // Nothing reads the output of a crate without dependents, so cargo needs only the list of its files.
    let package = env::var("CARGO_MANIFEST_DIR").unwrap_or_default();
    let crate_type = cargos.windows(2).find(|pair| pair[0] == "--crate-type").map(|pair| pair[1].as_str());
    let is_leaf = matches!(crate_type, None | Some("bin")) || setting("LEAVES").lines().any(|leaf| leaf == package);
    let unchecked = cargos.iter().position(|arg| arg == "--emit=dep-info,metadata").filter(|_| is_leaf);
    record(hash, &args, unchecked.is_some())?;

    let mut changed = args[..out_dir + 2].to_vec();
    changed.extend(without_outputs(&args[out_dir + 2..]));
    if let Some(emit) = unchecked {
        changed[emit] = "--emit=dep-info".into();
    }
    if !args.iter().any(|arg| arg.starts_with("--cap-lints")) {
        changed.push("--cap-lints=allow".into());
    }
    // The arguments may be too long for a command line. The file they came from may be the user's, so we write our own.
    let status = if given.iter().any(|arg| arg.to_string_lossy().starts_with('@')) {
        let file = PathBuf::from(setting("RECORDS")).join(format!("{}-arguments.draft", id()));
        fs::write(&file, changed.join("\n"))?;
        let status = command.arg(format!("@{}", file.display())).status();
        let _ = fs::remove_file(file);
        status?
    } else {
        command.args(&changed).status()?
    };
    if status.success() && unchecked.is_some() {
        let output = Path::new(&args[out_dir + 1]).join(format!("lib{name}{suffix}.rmeta"));
        let _ = fs::remove_file(&output);
        fs::write(output, "")?;
    }
    Ok(status.code().unwrap_or(1))
}

/// The arguments, with the lines of each @file in its place.
fn expanded(given: &[OsString]) -> io::Result<Vec<String>> {
    let mut args = Vec::new();
    for arg in given.iter().map(|arg| arg.to_string_lossy()) {
        match arg.strip_prefix('@') {
            Some(file) => args.extend(fs::read_to_string(file)?.lines().map(String::from)),
            None => args.push(arg.into_owned()),
        }
    }
    Ok(args)
}

/// Drops the flags that would write outside our build folder. None of them changes what a crate holds.
fn without_outputs(args: &[String]) -> Vec<String> {
    let own_incremental = |value: &str| {
        value.strip_prefix("incremental=").is_some_and(|folder| Path::new(folder).starts_with(setting("TARGET")))
    };
    let mut kept = Vec::new();
    let mut at = 0;
    while let Some(arg) = args.get(at) {
        let (flag, joined) = match arg.split_once('=') {
            Some((flag, value)) if arg.starts_with("--") => (flag, Some(value)),
            _ if arg.len() > 2 && ["-o", "-C", "-Z"].iter().any(|flag| arg.starts_with(flag)) => (&arg[..2], Some(&arg[2..])),
            _ => (arg.as_str(), None),
        };
        let names_output = ["--emit", "--out-dir", "--print", "-o"].contains(&flag);
        let is_option = ["-C", "--codegen", "-Z"].contains(&flag);
        let end = args.len().min(at + if (names_output || is_option) && joined.is_none() { 2 } else { 1 });
        let value = joined.unwrap_or(&args[end - 1]);
        let option = value.replace('_', "-");
        let is_linker_map = option.starts_with("link-arg") && ["-Map", "-map,", "/MAP"].iter().any(|map| value.contains(map));
        let writes = is_linker_map || WRITING_OPTIONS.iter().any(|name| option.starts_with(name));
        if !(names_output || is_option && writes && !own_incremental(value)) {
            kept.extend_from_slice(&args[at..end]);
        }
        at = end;
    }
    kept
}

/// Fields end with NUL: the run, whether it goes unchecked, the folder, the count of arguments, those,
/// and the variables that cargo added. Inherited ones may be secrets, and are left out.
fn record(hash: &str, args: &[String], unchecked: bool) -> io::Result<()> {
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
    fs::rename(draft, records.join(hash))
}

fn setting(name: &str) -> String {
    env::var(format!("RUST_TYPE_SEARCH_{name}")).unwrap_or_default()
}
`;
