// Package vips calls libvips, as the rival of package photo. It needs the tag peers.
package vips
