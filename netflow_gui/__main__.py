import sys

from netflow_gui.ui.start import main

sys.exit(main())
