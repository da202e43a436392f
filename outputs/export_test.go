package outputs

var FirstReleaseSum = firstReleaseSum
