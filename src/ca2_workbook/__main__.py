import sys

from ca2_workbook.cli import main

sys.exit(main())
