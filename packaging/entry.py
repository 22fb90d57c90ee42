"""Both programs of the stand-alone folder. Its name tells each which it is."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "netflow":
    from netflow_gui.cli.main import main
else:
    from netflow_gui.ui.app.main import main

sys.exit(main())
