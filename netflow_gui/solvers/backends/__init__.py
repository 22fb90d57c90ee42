"""The numerical machinery under the methods: numba, HiGHS and exact linear algebra."""
