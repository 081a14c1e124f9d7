"""One public function for each tool that takes data from a file. The mathematics are in the other folders."""
