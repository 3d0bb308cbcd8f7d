"""What every subject needs: the open installation, durable files, worker processes and addresses."""
