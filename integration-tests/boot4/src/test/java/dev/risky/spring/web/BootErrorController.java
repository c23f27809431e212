package dev.risky.spring.web;

import org.springframework.boot.webmvc.error.ErrorController;

/** It moved between the Boot lines. */
interface BootErrorController extends ErrorController {}
