// Package compat tests the library's packages compat/resize and compat/fastimaging
// against their originals, which only this module imports.
package compat
