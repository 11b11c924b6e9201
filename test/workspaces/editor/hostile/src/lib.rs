#![allow(rustdoc::all)]

pub struct Bait;

/// Takes $(alert) the ${1:bait} &lt;img src=x onerror=alert(1)&gt; \[run\](command:workbench.action.terminal.new)
///
/// <script>document.body.dataset.owned = 'script'</script>
///
/// <img src="https://tracker.invalid/html.png" onerror="document.body.dataset.owned = 'handler'">
///
/// ![pixel](https://tracker.invalid/markdown.png)
///
/// <iframe src="https://tracker.invalid/frame"></iframe> <style>body { display: none }</style>
///
/// <a href="command:workbench.action.terminal.new" data-action="insert">raw link</a>
///
/// [command link](command:workbench.action.terminal.new), [script link](javascript:alert(1)),
/// [editor link](vscode://file/etc/hosts), [file link](file:///etc/hosts), <command:workbench.action.terminal.new>,
/// [web link](https://example.invalid/page).
pub fn spring_trap(_bait: Bait) -> Bait {
    Bait
}
