package dev.risky.spring.web;

import org.springframework.boot.web.servlet.error.ErrorController;

/** It moved between the Boot lines. */
interface BootErrorController extends ErrorController {}
