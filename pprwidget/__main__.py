import sys

from pprwidget.cli import main

sys.exit(main())
