// Package turbo calls libjpeg-turbo, as the oracle and the rival of package jpeg. It needs the tag peers.
package turbo
