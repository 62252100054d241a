#!/bin/sh
echo "sag = ${1}e-2"
