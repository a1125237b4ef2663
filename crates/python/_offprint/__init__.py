"""The native module and the command of Offprint. Import `offprint`, and not this.

It is a package of its own so that the command starts without loading the Python interface.
"""
