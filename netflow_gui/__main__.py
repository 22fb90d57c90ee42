import sys

from netflow_gui.ui.app.main import main

sys.exit(main())
