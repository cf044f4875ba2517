// Package api exports nothing. Its files record what every later release must
// keep, and its tests enforce them and the order of the packages' imports.
package api
