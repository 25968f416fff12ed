#!/bin/sh
# Shows the time, the processor's temperature and the address. Give --sim, or the chip's --bus N.
heat=/sys/class/thermal/thermal_zone0/temp
while :; do
  echo "clock=$(date +%T)" || exit
  [ -r $heat ] && echo "heat=$(($(cat $heat) / 1000))"
  echo "address=$(hostname -I | cut -d' ' -f1)"
  sleep 1
done | mtvctl osd show "$(dirname "$0")/status.toml" --live --refresh 10 "$@"
