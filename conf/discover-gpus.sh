#!/bin/sh
# Spark's GPU discovery script: prints this machine's CUDA device numbers in Spark's JSON.

if ! indices=$(nvidia-smi --query-gpu=index --format=csv,noheader) || [ -z "$indices" ]; then
  echo "No GPU on $(hostname): nvidia-smi is missing or lists none." \
    "Install the NVIDIA driver, or remove the spark.*.resource.gpu settings." >&2
  exit 1
fi
addresses=$(echo "$indices" | sed 's/.*/"&"/' | paste -s -d , -)
echo "{\"name\": \"gpu\", \"addresses\": [$addresses]}"
