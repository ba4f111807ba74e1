import subprocess
import sys


def borrowed_environment(folder):
    """A new virtual environment that can import this one's dependencies, but not its checkout."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    ours = [path for path in sys.path if path.endswith("site-packages")]
    (next(folder.glob("lib/*/site-packages")) / "borrowed.pth").write_text("\n".join(ours))
    return folder
