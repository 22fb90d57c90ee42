"""Both programs of the stand-alone folder. Its name tells each which it is."""

import sys
from pathlib import Path

if sys.argv[1:] == ["-m", "netflow_gui.solvers.backends.compiler_process"]:
    from netflow_gui.solvers.backends.compiler_process import main
elif Path(sys.executable).stem == "netflow":
    from netflow_gui.cli.main import main
else:
    from netflow_gui.ui.app.main import main

sys.exit(main())
